import type { Palette } from "../print/palette.ts";
import { Lanes } from "./lanes.ts";
import type { Arrow, Box, Item, Picture, Verdict } from "./picture.ts";

const MARKS = { start: "○", step: "●", decision: "◆" } as const;

const PAINTS = {
  succeeded: "green",
  failed: "red",
  skipped: "dim",
  unfinished: "yellow",
  "not reached": "dim",
} as const satisfies Record<Verdict, keyof Palette>;

/** A row for each step, with the arrows in lanes on its left and a bar beside each frame. */
export function toText({ items, arrows }: Picture, palette: Palette): string {
  const lanes = new Lanes(arrows);
  const labelled = Map.groupBy(
    arrows.filter(({ label }) => label !== undefined),
    ({ kind, from, to }) => (kind === "again" ? from : to),
  );
  const rows: { readonly lanes: string; readonly words: string }[] = [];

  function draw(item: Item, indent: string): void {
    if (item.kind === "frame") {
      rows.push({ lanes: lanes.passing(), words: indent + palette.cyan(`┌ ${item.name}`) });
      for (const inner of item.items) draw(inner, indent + palette.cyan("│ "));
      rows.push({ lanes: lanes.passing(), words: indent + palette.cyan("└") });
      return;
    }
    const [first = "", ...notes] = item.notes;
    rows.push({ lanes: lanes.row(item, MARKS[item.kind]), words: indent + headOf(item, first, palette) });
    for (const note of [...(labelled.get(item) ?? []).map(describeArrow), ...notes])
      rows.push({ lanes: lanes.passing(), words: `${indent}  ${palette.dim(note)}` });
  }
  for (const item of items) draw(item, "");

  const width = rows.reduce((widest, row) => Math.max(widest, row.lanes.length), 0);
  return rows.map((row) => `${row.lanes.padEnd(width).replaceAll("┆", palette.red("┆"))}  ${row.words}`).join("\n");
}

function headOf({ name, outcome }: Box, note: string, palette: Palette): string {
  const paint = outcome ? palette[PAINTS[outcome.verdict]] : palette;
  return [paint.bold(name), note, outcome && paint(`[${outcome.text}]`)].filter(Boolean).join("  ");
}

function describeArrow({ kind, from, to, label }: Arrow): string {
  return kind === "again" ? `↺ back to ${to.name} ${label}` : `← ${from.name}: ${label}`;
}
