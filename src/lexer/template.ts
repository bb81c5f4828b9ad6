/** A stretch of a string: plain text, or a `${{ }}` with its delimiters. */
export interface TemplatePiece {
  readonly kind: "text" | "template";
  readonly start: number;
  readonly end: number;
}

export const TEMPLATE_OPEN = "${{";
export const TEMPLATE_CLOSE = "}}";

/** Splits a string at its templates. An opener with no `}}` anywhere after it is plain text. */
export function scanTemplates(text: string): TemplatePiece[] {
  const pieces: TemplatePiece[] = [];
  const lastClose = text.lastIndexOf(TEMPLATE_CLOSE);
  let at = 0;
  for (let open = text.indexOf(TEMPLATE_OPEN); open >= 0 && open < lastClose; open = text.indexOf(TEMPLATE_OPEN, at)) {
    if (open > at) pieces.push({ kind: "text", start: at, end: open });
    // With a quote or brace left open, hand the parser all that might belong, so that it can say which.
    at = endOfTemplate(text, open) ?? lastClose + TEMPLATE_CLOSE.length;
    pieces.push({ kind: "template", start: open, end: at });
  }
  if (at < text.length) pieces.push({ kind: "text", start: at, end: text.length });
  return pieces;
}

/** The offset just past the first `}}` outside quotes, backticks and open braces. */
export function endOfTemplate(text: string, open: number): number | undefined {
  let braces = 0;
  for (let at = open + TEMPLATE_OPEN.length; at < text.length; at++) {
    const character = text.charAt(at);
    if (isQuote(character)) at = endOfQuoted(text, at) - 1;
    else if (character === "{") braces++;
    else if (character === "}" && braces > 0) braces--;
    else if (text.startsWith(TEMPLATE_CLOSE, at)) return at + TEMPLATE_CLOSE.length;
  }
  return undefined;
}

export const isQuote = (character: string): boolean => character === '"' || character === "'" || character === "`";

/** The offset just past the quote that closes the one at `open`, or the text's end. */
export function endOfQuoted(text: string, open: number): number {
  for (let at = open + 1; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === text[open]) return at + 1;
  }
  return text.length;
}
