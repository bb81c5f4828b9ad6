import type { Position, Range } from "vscode-languageserver";
import type { Source, Span } from "../source/source.ts";

/** The protocol counts lines and UTF-16 units from 0. Neither changes when CRLF becomes LF. */

export function offsetAt(source: Source, { line, character }: Position): number {
  const { start, end } = source.lineSpan(line + 1);
  return Math.min(start + character, end);
}

function positionAt(source: Source, offset: number): Position {
  const line = source.lineAt(offset);
  return { line: line - 1, character: offset - source.lineSpan(line).start };
}

export const rangeOf = ({ source, start, end }: Span): Range => ({
  start: positionAt(source, start),
  end: positionAt(source, end),
});

/** A cursor at either end of a span is in it. */
export const touches = ({ start, end }: Span, offset: number): boolean => start <= offset && offset <= end;
