import type { IRecognitionException } from "chevrotain";
import { Failure } from "../../source/errors.ts";
import { type Source, textOf } from "../../source/source.ts";
import { shorten } from "../../source/wording.ts";
import { curlyQuoteHint } from "../curly-quotes.ts";
import { type KdlToken, kindOf, spanOf, type TokenList } from "./tokens.ts";

/** The messages of kdljs list token sequences. These say what is wrong and what to write. */

const QUOTES = /^(?:MultiLine)?(?:Open|Close)Quote$/;

function openQuoteBefore(index: number, tokens: TokenList): KdlToken | undefined {
  let at = index - 1;
  while (at >= 0 && !QUOTES.test(tokens.kindAt(at) ?? "")) at--;
  return tokens.kindAt(at)?.includes("Open") ? tokens.at(at) : undefined;
}

function unclosedString(quote: KdlToken, source: Source): Failure {
  const hint = quote.image === '"' ? 'close it on this line, or use `"""` for several lines' : 'close it with `"""`';
  return new Failure("this string is never closed", { span: spanOf(quote, source), hint });
}

export function explainLexingError(offset: number, tokens: TokenList, source: Source): Failure {
  const [character = "", next = ""] = source.text.slice(offset, offset + 3);
  const quote = openQuoteBefore(tokens.length, tokens);
  if (quote && character === "\n") return unclosedString(quote, source);
  if (quote && character === "\\") {
    return new Failure(`\`\\${next}\` is not an escape`, {
      span: source.span(offset, offset + 1 + next.length),
      hint: `write \`\\\\${next}\`, or use a raw string: \`#"..."#\``,
    });
  }
  const span = source.span(offset, offset + character.length);
  if (character === "#" && next === '"') return new Failure("this raw string is never closed", { span });
  if (character === "#")
    return new Failure("unexpected `#`", { span, hint: "a comment starts with `//`; put text in quotes" });
  if (/\P{C}/u.test(character))
    return new Failure(`unexpected \`${character}\``, { span, hint: "put the text in quotes" });
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return new Failure(`the character U+${code} is not allowed in KDL`, {
    span,
    hint: `in a string, write \`\\u{${code}}\``,
  });
}

export function explainParsingError(error: IRecognitionException, tokens: TokenList, source: Source): Failure {
  const { token } = error;
  if (error.message.includes("dedented")) {
    return new Failure("the lines of a multi-line string do not line up with its closing quotes", {
      span: source.span(token.startOffset, token.startOffset + token.image.length),
      hint: 'put the closing `"""` alone on a line, indented no further than the text',
    });
  }
  const index = "index" in token ? Number(token.index) : tokens.length;
  const before = tokens.at(index - (tokens.kindAt(index - 1) === "WhiteSpace" ? 2 : 1));
  if (before && kindOf(before) === "EscLine" && index < tokens.length) {
    const hint = 'to continue a line, end it with one `\\`; put text that holds one in a raw string: `#"..."#`';
    return new Failure("unexpected `\\`", { span: spanOf(before, source), hint });
  }
  const culprit = tokens.at(tokens.significant(index, 1));
  if (kindOf(token) === "NewLine")
    return new Failure("the line ends too early", { span: source.span(token.startOffset) });
  if (!culprit) return unclosedAtEnd(tokens, source) ?? endsEarly(source);
  const span = spanOf(culprit, source);
  if (/^(?:true|false|null|-?inf|nan)$/.test(culprit.image)) {
    const hint = `write \`#${culprit.image}\`, or \`"${culprit.image}"\` for text`;
    return new Failure(`\`${culprit.image}\` cannot stand bare`, { span, hint });
  }
  if (openQuoteBefore(culprit.index, tokens)?.image === '"""') {
    return new Failure('a multi-line string starts on the line after its `"""`', { span });
  }
  return new Failure(`unexpected \`${shorten(culprit.image, 30)}\``, { span, hint: hintFor(culprit, tokens, source) });
}

function hintFor(culprit: KdlToken, tokens: TokenList, source: Source): string | undefined {
  const before = tokens.at(culprit.index - 1);
  const curly = curlyQuoteHint(textOf(source.lineSpan(source.lineAt(culprit.startOffset))));
  if (curly) return curly;
  if (kindOf(before) === "Float") return "text that starts with a digit needs quotes";
  if (culprit.image === ",") return "values are parted by spaces alone";
  if (culprit.image === "=") return 'a name is followed by its value, with no `=`: `name "value"`';
  if (before?.image === "r" && /^#*"/.test(culprit.image)) return 'a raw string has no `r` in KDL v2: write `#"..."#`';
  if (culprit.image === "{") {
    const isPlaceholder = source.text.startsWith("{{", culprit.startOffset - 1);
    return isPlaceholder ? "put a placeholder in quotes" : "put `{` on the line of the node that it belongs to";
  }
  if (kindOf(before) === "CloseQuote") return 'inside a string, write a quote as `\\"`';
  if (tokens.kindAt(tokens.significant(culprit.index - 1, -1)) === "RightBrace") {
    return culprit.image === "else"
      ? "`else` stands inside the block, as its last child"
      : "start a new line after `}`";
  }
  return undefined;
}

function endsEarly(source: Source): Failure {
  return new Failure("the file ends too early", { span: source.span(source.text.trimEnd().length) });
}

function unclosedAtEnd(tokens: TokenList, source: Source): Failure | undefined {
  const quote = openQuoteBefore(tokens.length, tokens);
  if (quote) return unclosedString(quote, source);
  const open: number[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const kind = tokens.kindAt(index);
    if (kind === "LeftBrace" || kind === "OpenMultiLineComment") open.push(index);
    if (kind === "RightBrace" || kind === "CloseMultiLineComment") open.pop();
  }
  const last = tokens.at(open.at(-1) ?? -1);
  return last && new Failure(`this \`${last.image}\` is never closed`, { span: spanOf(last, source) });
}
