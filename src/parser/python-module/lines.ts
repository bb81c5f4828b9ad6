/** Python source as logical lines of tokens. It never refuses a text: Python itself reports syntax, when it runs. */

export type Token = { readonly start: number; readonly end: number } & (
  | { readonly kind: "name" | "number" | "string" | "symbol"; readonly text: string }
  /** A pair of brackets, known by the opening one, and all that is between them. */
  | { readonly kind: "group"; readonly text: string; readonly tokens: readonly Token[] }
);

const QUOTED = ['"""', "'''", '"', "'"].map(
  (quote) => String.raw`${quote}(?:\\[^]|[^\\${quote.length === 1 ? "\\n" : ""}])*?${quote}`,
);

const TOKEN = new RegExp(
  [
    String.raw`(?<blank>[ \t\f\r]+|#.*|\\\r?\n)`,
    `(?<string>[rRbBuUfFtT]{0,2}(?:${QUOTED.join("|")}))`,
    String.raw`(?<number>\.?\d(?:[eE][+-]\d|[\w.])*)`,
    String.raw`(?<name>[\w\x80-\uffff]+)`,
    String.raw`->|\.\.\.|\*\*|[-+*/%&|^<>=!:]=|[^]`,
  ].join("|"),
  "g",
);

/** The statements that are not indented. A block's header is one; its body is passed over. */
export function topLevelLines(text: string): Token[][] {
  const lines: Token[][] = [];
  const open: { readonly text: string; readonly start: number; readonly outer: Token[] }[] = [];
  let tokens: Token[] = [];
  const endLine = (): void => {
    const start = tokens[0]?.start;
    if (start === 0 || (start && text[start - 1] === "\n")) lines.push(tokens);
    tokens = [];
  };
  for (const { 0: written, index: start, groups = {} } of text.matchAll(TOKEN)) {
    const end = start + written.length;
    if (groups["blank"] || (written === "\n" && open.length > 0)) continue;
    const closed = /^[)\]}]$/.test(written) ? open.pop() : undefined;
    if (closed) {
      closed.outer.push({ kind: "group", text: closed.text, tokens, start: closed.start, end });
      tokens = closed.outer;
    } else if (/^[([{]$/.test(written)) {
      open.push({ text: written, start, outer: tokens });
      tokens = [];
    } else if (written === "\n") endLine();
    else {
      const kind = groups["string"] ? "string" : groups["number"] ? "number" : groups["name"] ? "name" : "symbol";
      tokens.push({ kind, text: written, start, end });
    }
  }
  tokens = open[0]?.outer ?? tokens;
  endLine();
  return lines;
}

/** The runs of tokens between separators, less any empty one. */
export function splitAt(tokens: readonly Token[], separator: string): Token[][] {
  const runs: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === separator) runs.push([]);
    else runs.at(-1)?.push(token);
  }
  return runs.filter((run) => run.length > 0);
}

/** What stands before the first separator, and after it if there is one. */
export function cutAt(tokens: readonly Token[], separator: string): [readonly Token[], (readonly Token[])?] {
  const index = tokens.findIndex(({ text }) => text === separator);
  return index < 0 ? [tokens] : [tokens.slice(0, index), tokens.slice(index + 1)];
}
