const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Text as Python's `repr` writes it between quotes. The quotes themselves are left to the caller. */
export function escapeAsPython(text: string): string {
  return text.replaceAll(/\\|(?! )[\p{C}\p{Z}]/gu, (character) => SHORT_ESCAPES[character] ?? hexEscape(character));
}

/** `\xNN`, `\uNNNN` or `\UNNNNNNNN`. */
export function hexEscape(character: string, letterCase: "lower" | "upper" = "lower"): string {
  const code = character.codePointAt(0) ?? 0;
  const [letter, width] = code < 0x100 ? ["x", 2] : code < 0x10000 ? ["u", 4] : ["U", 8];
  const digits = code.toString(16).padStart(width, "0");
  return `\\${letter}${letterCase === "upper" ? digits.toUpperCase() : digits}`;
}
