import { createTokenInstance, type IToken } from "chevrotain";
import * as Tokens from "kdljs/src/parser/tokens.js";
import type { Source, Span } from "../../source/source.ts";

export const kindOf = (token: IToken | undefined): string | undefined => token?.tokenType.name;

/** Only the tokens that we make have an `endOffset`, as their text is not the file's. */
export const endOf = ({ startOffset, endOffset, image }: IToken): number =>
  endOffset === undefined ? startOffset + image.length : endOffset + 1;

export const spanOf = (token: IToken, source: Source): Span =>
  source.span(token.startOffset, Math.min(endOf(token), source.text.length));

export const TRIVIA = /^(?:WhiteSpace|NewLine|EscLine|LineComment|\w*MultiLineComment\w*)$/;

/** Walks from `index` to the nearest token that is neither space nor comment. */
export function significantToken(tokens: readonly IToken[], index: number, direction: 1 | -1): IToken | undefined {
  let at = index;
  while (TRIVIA.test(kindOf(tokens[at]) ?? "")) at += direction;
  return tokens[at];
}

/** False only where no `NAME=` can start. */
export function mayBeProperty(tokens: readonly IToken[], index: number): boolean {
  let last = index;
  if (kindOf(tokens[index])?.endsWith("OpenQuote"))
    while (last < tokens.length && !kindOf(tokens[last])?.endsWith("CloseQuote")) last++;
  return mayBeArgument(tokens, index) && kindOf(significantToken(tokens, last + 1, 1)) === "Equals";
}

/** False only where no value can start. */
export const mayBeArgument = (tokens: readonly IToken[], index: number): boolean =>
  !/^(?:LeftBrace|RightBrace|BlockComment|LineComment|NewLine|SemiColon)$/.test(kindOf(tokens[index]) ?? "");

const retype = (token: IToken, type: IToken["tokenType"], image: string, end: number): IToken =>
  createTokenInstance(type, image, token.startOffset, end, 0, 0, 0, 0);

/** Where kdljs is stricter than we are: KDL needs no space before `{` or `/-`, and wflow takes `name=true`. */
export function relaxTokens(tokens: readonly IToken[]): IToken[] {
  const relaxed: IToken[] = [];
  for (const token of tokens) {
    const kind = kindOf(token);
    if ((kind === "LeftBrace" || kind === "BlockComment") && kindOf(relaxed.at(-1)) !== "WhiteSpace")
      relaxed.push(retype(token, Tokens.WhiteSpace, " ", token.startOffset));
    const isBareBoolean =
      kind === "Identifier" &&
      (token.image === "true" || token.image === "false") &&
      kindOf(significantToken(relaxed, relaxed.length - 1, -1)) === "Equals";
    relaxed.push(isBareBoolean ? retype(token, Tokens.Boolean, `#${token.image}`, endOf(token) - 1) : token);
  }
  return relaxed;
}
