import { type Diagnostic, isError } from "../../source/diagnostics.ts";
import { placeOf } from "../../source/source.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { excerpt } from "./excerpt.ts";
import type { Palette } from "./palette.ts";

/** The place, the fault and the way out, in that order. */
export function describeDiagnostic(diagnostic: Diagnostic, palette: Palette): string {
  const { span, severity, code, message, hint } = diagnostic;
  const paint = isError(diagnostic) ? palette.red : palette.yellow;
  const head = `${palette.bold(`${printableLine(placeOf(span))}:`)} ${paint.bold(`${severity}[${code}]:`)} ${printableLine(message)}`;
  return [head, ...excerpt(span, hint, paint, palette)].join("\n");
}
