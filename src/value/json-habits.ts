/** What people write that is nearly JSON, told from the text at a fault. */
export function likelyCause(text: string, offset: number): string | undefined {
  const rest = text.slice(offset, offset + 9);
  if (/^[\]}]/.test(rest) && text.slice(0, offset).trimEnd().endsWith(",")) return "drop the last comma";
  if (/^\/[/*]/.test(rest)) return "JSON has no comments";
  if (rest.startsWith("```")) return "this is a Markdown fence, so keep only what is inside it";
  if (/^(?:NaN|-?Infinity)/.test(rest)) return "JSON has no NaN or Infinity";
  if (/^(?:True|False|None)/.test(rest)) return "JSON writes `true`, `false` and `null`";
  if (/^['“”‘’]/.test(rest)) return 'JSON takes straight double quotes, `"`';
  if (rest.startsWith("\uFEFF")) return "that is a byte-order mark, which may stand only at the start of the input";
  return undefined;
}
