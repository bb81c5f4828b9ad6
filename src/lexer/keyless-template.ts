import { endOfTemplate, TEMPLATE_CLOSE, TEMPLATE_OPEN } from "./template.ts";

/** A stretch of a string, with its delimiters. A `dollar` is `$$`, and an `unclosed` is a `${{` with no end. */
export interface Piece {
  readonly kind: "text" | "dollar" | "variable" | "template" | "unclosed";
  readonly start: number;
  readonly end: number;
}

/** Splits a string at each `$$`, `$NAME` and `${{ }}`. Any other `$` is text. */
export function scanDollars(text: string): Piece[] {
  const pieces: Piece[] = [];
  const opener = /\$(?:\$|\{\{|[A-Za-z_]\w*)/g;
  let at = 0;
  for (let found = opener.exec(text); found; found = opener.exec(text)) {
    if (found.index > at) pieces.push({ kind: "text", start: at, end: found.index });
    const piece = pieceAt(text, found.index, found[0]);
    pieces.push(piece);
    at = opener.lastIndex = piece.end;
  }
  if (at < text.length) pieces.push({ kind: "text", start: at, end: text.length });
  return pieces;
}

function pieceAt(text: string, start: number, opener: string): Piece {
  if (opener !== TEMPLATE_OPEN)
    return { kind: opener === "$$" ? "dollar" : "variable", start, end: start + opener.length };
  // With a quote or brace left open, hand the parser all that might belong, so that it can say which.
  const end = endOfTemplate(text, start) ?? text.lastIndexOf(TEMPLATE_CLOSE) + TEMPLATE_CLOSE.length;
  return end > start + opener.length ? { kind: "template", start, end } : { kind: "unclosed", start, end: text.length };
}
