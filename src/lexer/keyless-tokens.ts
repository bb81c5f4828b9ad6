import { createToken, type TokenType } from "chevrotain";
import { PUNCTUATION } from "./punctuation.ts";
import { category, lexerOf, QUOTED, Space, symbol } from "./tokens.ts";

export * from "./punctuation.ts";

export const Infix = category("Infix", "an operator");
export const Prefix = category("Prefix", "`!` or `-`");
export const Literal = category("Literal", "a value");

/** After these roots a name may hold `-` and start with a digit. */
export const RootedName = createToken({ name: "RootedName", pattern: /(?:steps|resources|secrets)\.\w[\w-]*/ });
export const Variable = createToken({ name: "Variable", pattern: /\$[A-Za-z_]\w*/ });
export const Field = createToken({ name: "Field", pattern: /\.[A-Za-z_]\w*/ });
export const Word = createToken({ name: "Word", pattern: /[A-Za-z_]\w*/, label: "a name" });

export const Hex = createToken({ name: "Hex", pattern: /0x[\da-fA-F]*/, categories: Literal });
export const Digits = createToken({
  name: "Digits",
  pattern: /(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?/,
  categories: Literal,
});
export const Quoted = createToken({
  name: "Quoted",
  pattern: QUOTED,
  categories: Literal,
});
const Constant = createToken({ name: "Constant", pattern: /(?:true|false|null)\b/, categories: Literal });

const Operator = createToken({
  name: "Operator",
  pattern: /\|\||&&|[=!]=|[<>]=?|[≠≤≥+*/%]|(?:or|and|n?eq|[lg]te?)\b/,
  categories: Infix,
});
const Not = createToken({ name: "Not", pattern: /!|not\b/, categories: Prefix });
const Minus = symbol("Minus", "-", Infix, Prefix);

export const Question = symbol("Question", "?");

// oxfmt-ignore
export const KEYLESS_TOKENS: TokenType[] = [
  Space, RootedName, Variable, Field, Hex, Digits, Quoted, Constant, Operator, Not, Minus, Word,
  Question, ...PUNCTUATION, Infix, Prefix, Literal,
];

export const keylessLexer = lexerOf(KEYLESS_TOKENS);
