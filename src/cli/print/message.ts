import { placeOf, type Span } from "../../source/source.ts";
import { printableLine } from "../../source/terminal-text.ts";
import type { Palette } from "./palette.ts";

interface Message {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly code?: string | undefined;
  readonly span?: Span | undefined;
}

export const paintFor = ({ severity }: Message, palette: Palette): Palette =>
  severity === "error" ? palette.red : palette.yellow;

/** The first line of every error and warning: `FILE:LINE:COLUMN: error[CODE]: TEXT`, or `wflow: error: TEXT`. */
export function headOf(said: Message, palette: Palette): string {
  const { severity, message, code, span } = said;
  const place = span ? printableLine(placeOf(span)) : "wflow";
  const label = code ? `${severity}[${code}]` : severity;
  return `${palette.bold(`${place}:`)} ${paintFor(said, palette).bold(`${label}:`)} ${printableLine(message)}`;
}
