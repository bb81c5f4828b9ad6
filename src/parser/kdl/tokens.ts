import { createTokenInstance, type IToken } from "chevrotain";
import * as Tokens from "kdljs/src/parser/tokens.js";

export const kindOf = (token: IToken | undefined): string | undefined => token?.tokenType.name;

const TRIVIA = /^(?:WhiteSpace|NewLine|EscLine|LineComment|\w*MultiLineComment\w*)$/;

/** Walks from `index` to the nearest token that is neither space nor comment. */
export function significantToken(tokens: readonly IToken[], index: number, direction: 1 | -1): IToken | undefined {
  let at = index;
  while (TRIVIA.test(kindOf(tokens[at]) ?? "")) at += direction;
  return tokens[at];
}

const retype = (token: IToken, type: IToken["tokenType"], image: string, end: number): IToken =>
  createTokenInstance(type, image, token.startOffset, end, 0, 0, 0, 0);

/** Where kdljs is stricter than we are: KDL needs no space before `{` or `/-`, and wflow takes `name=true`. */
export function relaxTokens(tokens: readonly IToken[]): IToken[] {
  return tokens.flatMap((token, index) => {
    const kind = kindOf(token);
    if ((kind === "LeftBrace" || kind === "BlockComment") && kindOf(tokens[index - 1]) !== "WhiteSpace") {
      return [retype(token, Tokens.WhiteSpace, " ", token.startOffset), token];
    }
    const isBareBoolean = kind === "Identifier" && /^(?:true|false)$/.test(token.image);
    if (isBareBoolean && kindOf(significantToken(tokens, index - 1, -1)) === "Equals") {
      return retype(token, Tokens.Boolean, `#${token.image}`, token.startOffset + token.image.length - 1);
    }
    return token;
  });
}
