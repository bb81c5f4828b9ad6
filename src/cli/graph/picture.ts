/** What every format draws: boxes, frames around some of them, and arrows. All its text is as the user wrote it. */
export interface Picture {
  /** In an order in which only `again` arrows lead back. */
  readonly items: readonly Item[];
  readonly arrows: readonly Arrow[];
}

export type Item = Box | Frame;

export type Verdict = "succeeded" | "failed" | "skipped" | "unfinished" | "not reached";

export interface Box {
  readonly kind: "start" | "step" | "decision";
  /** Made up, so that no name has to be fit for a format. */
  readonly id: string;
  readonly name: string;
  /** Its action, its conditions and the like, a line each. */
  readonly notes: readonly string[];
  readonly outcome?: { readonly verdict: Verdict; readonly text: string } | undefined;
}

export interface Frame {
  readonly kind: "frame";
  readonly id: string;
  readonly name: string;
  readonly items: readonly Item[];
}

export interface Arrow {
  readonly from: Box;
  readonly to: Box;
  readonly kind: "next" | "error" | "again";
  readonly label?: string | undefined;
}

export const boxesIn = (items: readonly Item[]): Box[] =>
  items.flatMap((item) => (item.kind === "frame" ? boxesIn(item.items) : item));

/** The outcome is spelt out too, for readers who cannot tell the colours apart. */
export const linesOf = ({ name, notes, outcome }: Box): string[] => [
  name,
  ...notes,
  ...(outcome ? [outcome.text] : []),
];

export const ERROR_COLOUR = "#c62828";

export const COLOURS: Readonly<Record<Verdict, { readonly fill: string; readonly line: string }>> = {
  succeeded: { fill: "#d7f0d9", line: "#2e7d32" },
  failed: { fill: "#fbd9d7", line: ERROR_COLOUR },
  skipped: { fill: "#e6e6e6", line: "#757575" },
  unfinished: { fill: "#fff3c4", line: "#b28704" },
  "not reached": { fill: "#ffffff", line: "#bdbdbd" },
};
