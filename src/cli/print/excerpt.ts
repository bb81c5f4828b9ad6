import { lineOf, type Span, textOf } from "../../source/source.ts";
import { printableLine } from "../../source/terminal-text.ts";
import type { Palette } from "./palette.ts";
import { widthOf } from "./table.ts";

/** How much of a long line is shown on each side of the fault. */
const CONTEXT = 80;

const tidy = (text: string): string => printableLine(text.toWellFormed()).replaceAll("\t", "    ");

/** The source line, with carets under the span and the way out beside them. */
export function excerpt(span: Span, hint: string | undefined, paint: Palette, palette: Palette): string[] {
  const { source } = span;
  const number = lineOf(span);
  const line = source.lineSpan(number);
  const advice = hint === undefined ? "" : printableLine(hint);
  if (textOf(line).trim() === "") return advice ? [`  ${advice}`] : [];

  const end = Math.min(span.end, line.end, span.start + CONTEXT);
  const [from, to] = [Math.max(line.start, span.start - CONTEXT), Math.min(line.end, end + CONTEXT)];
  const { shown } = source;
  const before = (from > line.start ? "…" : "") + tidy(shown.slice(from, span.start));
  const marked = tidy(shown.slice(span.start, end));
  const after = tidy(shown.slice(end, to)) + (to < line.end ? "…" : "");
  const gutter = (label: string): string => palette.dim(`  ${label.padStart(String(number).length)} |`);
  const carets = " ".repeat(widthOf(before)) + paint("^".repeat(Math.max(widthOf(marked), 1)));
  return [`${gutter(String(number))} ${before}${marked}${after}`, `${gutter("")} ${carets}${advice && ` ${advice}`}`];
}
