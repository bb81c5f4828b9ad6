import { createToken } from "chevrotain";
import { CloseBracket, CloseParen, Colon, Comma, OpenBracket, OpenParen } from "./punctuation.ts";
import { endOfQuoted, isQuote } from "./template.ts";
import { lexerOf, QUOTED, Space, symbol } from "./tokens.ts";

export * from "./punctuation.ts";

export const DotDot = symbol("DotDot", "..");
export const Dot = symbol("Dot", ".");
export const Star = symbol("Star", "*");
export const Dollar = symbol("Dollar", "$");
export const Question = symbol("Question", "?");
export const Ampersand = symbol("Ampersand", "&");
export const Direction = createToken({ name: "Direction", pattern: /[/\\]/, label: "`/` or `\\`" });
export const Comparison = createToken({ name: "Comparison", pattern: /=~|==?|!=|[<>]=?/, label: "a comparison" });
export const Fraction = createToken({ name: "Fraction", pattern: /-?\d+\.\d+/, label: "a number" });
export const Integer = createToken({ name: "Integer", pattern: /-?\d+/, label: "an integer" });
export const Word = createToken({ name: "Word", pattern: /[A-Za-z_][\w@-]*|@[\w@-]+/, label: "a name" });
export const At = symbol("At", "@");
export const Quoted = createToken({ name: "Quoted", pattern: QUOTED, label: "text" });
export const Backticked = createToken({ name: "Backticked", pattern: /`(?:[^`\\]|\\[^])*`/, label: "an operation" });

// oxfmt-ignore
export const PATH_TOKENS = [
  Space, DotDot, Dot, Star, Dollar, OpenBracket, CloseBracket, OpenParen, CloseParen, Comma, Colon, Question,
  Ampersand, Direction, Comparison, Fraction, Integer, Word, At, Quoted, Backticked,
];

export const pathLexer = lexerOf(PATH_TOKENS);

const DOTTED_STEP = /\.\.?(?:\w+|\*)?/y;

/** Where the steps that start at `from` end. Inside an expression they are one token, as no space may part them. */
export function endOfPath(text: string, from: number): number {
  let at = from;
  for (;;) {
    if (text[at] === "[") at = endOfBrackets(text, at);
    else if (text[at] === ".") {
      DOTTED_STEP.lastIndex = at;
      DOTTED_STEP.test(text);
      at = DOTTED_STEP.lastIndex;
      if (text[at - 1] === "." && isQuote(text.charAt(at))) at = endOfQuoted(text, at);
    } else return at;
  }
}

function endOfBrackets(text: string, open: number): number {
  let depth = 0;
  for (let at = open; at < text.length; at++) {
    if (isQuote(text.charAt(at))) at = endOfQuoted(text, at) - 1;
    else if (text[at] === "[") depth++;
    else if (text[at] === "]" && --depth === 0) return at + 1;
  }
  return text.trimEnd().length;
}
