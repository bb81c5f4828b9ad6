import { createTokenInstance, type IToken } from "chevrotain";
import * as T from "../../lexer/lambda-tokens.ts";

/** The grammar takes so much stack for each bracket that it is given only this many at a time. */
const MAX_HEIGHT = 64;

/** What the tokens between two brackets mean; undefined when they have a fault. */
export type InsideParser = (tokens: IToken[], isSubscript: boolean) => object | undefined;

const endsOperand = ({ tokenType, image }: IToken): boolean =>
  [T.Name, T.Digits, T.Constant, T.Quoted].includes(tokenType) || /^[)\]}]$/.test(image);

/** Parses deeply nested brackets from the inside out, and leaves a `Folded` token in place of what they held. */
export function foldDeepBrackets(tokens: readonly IToken[], parseInside: InsideParser): IToken[] {
  const folded: IToken[] = [];
  const open: { readonly start: number; height: number }[] = [];

  function foldFrom(start: number): void {
    const [before, bracket] = [folded[start - 2], folded[start - 1]];
    const payload = parseInside(folded.slice(start), bracket?.image === "[" && !!before && endsOperand(before));
    const { image = "", startOffset = 0 } = folded[start] ?? {};
    const token = createTokenInstance(T.Folded, image, startOffset, 0, 0, 0, 0, 0);
    if (payload) folded.splice(start, Infinity, { ...token, payload });
  }

  for (const token of tokens) {
    const closed = /^[)\]}]$/.test(token.image) ? open.pop() : undefined;
    const outer = open.at(-1);
    if (closed?.height === MAX_HEIGHT) foldFrom(closed.start);
    else if (closed && outer) outer.height = Math.max(outer.height, closed.height + 1);
    folded.push(token);
    if (/^[([{]$/.test(token.image)) open.push({ start: folded.length, height: 1 });
  }
  return folded;
}
