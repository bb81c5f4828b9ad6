/** A stretch of a KDL string. `escape` is `\{{`, and `unclosed` a `{{` that nothing closes. */
export interface PlaceholderPiece {
  readonly kind: "text" | "escape" | "placeholder" | "unclosed";
  readonly start: number;
  readonly end: number;
}

/** Splits a string at its `{{ }}` placeholders, which keep their braces. */
export function scanPlaceholders(text: string): PlaceholderPiece[] {
  const pieces: PlaceholderPiece[] = [];
  let at = 0;
  const take = (kind: PlaceholderPiece["kind"], start: number, end: number): void => {
    if (start > at) pieces.push({ kind: "text", start: at, end: start });
    if (end > start) pieces.push({ kind, start, end });
    at = end;
  };
  for (let open = text.indexOf("{{"); open >= 0; open = text.indexOf("{{", at)) {
    if (text[open - 1] === "\\") {
      take("escape", open - 1, open + 2);
      continue;
    }
    // In `${{{name}}}` or `{{{a}},b}` the first brace is the shell's.
    while (text[open + 2] === "{") open++;
    const close = text.indexOf("}}", open);
    if (close < 0) take("unclosed", open, text.length);
    else take("placeholder", open, close + 2);
  }
  take("text", text.length, text.length);
  return pieces;
}
