import type { Diagnostic } from "../../source/diagnostics.ts";
import { excerpt } from "./excerpt.ts";
import { headOf, paintFor } from "./message.ts";
import type { Palette } from "./palette.ts";

/** The place, the fault and the way out, in that order. */
export function describeDiagnostic(diagnostic: Diagnostic, palette: Palette): string {
  const { span, hint } = diagnostic;
  return [headOf(diagnostic, palette), ...excerpt(span, hint, paintFor(diagnostic, palette), palette)].join("\n");
}
