import type { Diagnostics } from "../source/diagnostics.ts";
import { type Span, textOf } from "../source/source.ts";

const IN_CURLY_QUOTES = /^[“„‘]([^“”‘’]*)[”“’]$/;

/** The way out, for text that does not parse and holds a word processor's quotes. */
export const curlyQuoteHint = (text: string): string | undefined =>
  /[“”‘’]/.test(text) ? "use straight quotes" : undefined;

/** A word processor's quotes parse as part of an unquoted value, so nothing else would tell of them. */
export function warnOfCurlyQuotes(value: Span, diagnostics: Diagnostics): void {
  const [, inside] = IN_CURLY_QUOTES.exec(textOf(value)) ?? [];
  if (inside === undefined) return;
  diagnostics.report("curly-quotes", value, "these curly quotes are part of the text", {
    hint: "use straight quotes, in their place or around them",
    replacement: JSON.stringify(inside),
  });
}
