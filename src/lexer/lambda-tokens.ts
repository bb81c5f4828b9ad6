import { createToken, Lexer, type TokenType } from "chevrotain";
import { PUNCTUATION } from "./punctuation.ts";
import { scanString } from "./python-string.ts";
import { category, lexerOf, Space, symbol } from "./tokens.ts";

export * from "./punctuation.ts";

export const Infix = category("Infix", "an operator");
export const Sign = category("Sign", "`-`, `+` or `~`");
/** Stands for what two brackets hold, once that is parsed. */
export const Folded = category("Folded", "a value");

const Ignored = createToken({ name: "Ignored", pattern: /#[^\n]*|\\\r?\n/, group: Lexer.SKIPPED });

export const Quoted = createToken({
  name: "Quoted",
  label: "a string",
  line_breaks: true,
  start_chars_hint: Array.from(`"'rRbBuUfF`),
  pattern: (text, offset): [string] | null => {
    const scanned = scanString(text, offset);
    return scanned ? [text.slice(offset, scanned.end)] : null;
  },
});

export const Digits = createToken({
  name: "Digits",
  pattern: /0[xob]\w*|(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:e[+-]?\d[\d_]*)?j?/i,
});

const IDENTIFIER = /[\p{XID_Start}_]\p{XID_Continue}*/uy;

export const Name = createToken({
  name: "Name",
  label: "a name",
  line_breaks: false,
  pattern: (text, offset): RegExpExecArray | null => {
    IDENTIFIER.lastIndex = offset;
    return IDENTIFIER.exec(text);
  },
});

const word = (name: string, pattern: RegExp, label: string, ...categories: TokenType[]): TokenType =>
  createToken({ name, pattern, label: `\`${label}\``, longer_alt: Name, categories });

export const Lambda = word("Lambda", /lambda/, "lambda");
export const For = word("For", /for/, "for");
export const If = word("If", /if/, "if");
export const Else = word("Else", /else/, "else");
export const Not = word("Not", /not/, "not");
export const In = word("In", /in/, "in", Infix);
export const Constant = word("Constant", /True|False|None/, "None");
const WordOperator = word("WordOperator", /not\s+in\b|is\s+not\b|is|and|or/, "and", Infix);

/** The grammar has no use for these. They are tokens so that the message can name them. */
export const Refused = word("Refused", /yield|await|async|import|:=|&&|\|\||!(?!=)/, "yield");

export const DoubleStar = symbol("DoubleStar", "**", Infix);
export const Star = symbol("Star", "*", Infix);
const Operator = createToken({ name: "Operator", pattern: /<<|>>|\/\/|[=!]=|[<>]=?|[/%|^&]/, categories: Infix });
const Additive = createToken({ name: "Additive", pattern: /[+-]/, categories: [Infix, Sign] });
const Tilde = symbol("Tilde", "~", Sign);

export const Assign = symbol("Assign", "=");
export const Dot = symbol("Dot", ".");

// oxfmt-ignore
export const LAMBDA_TOKENS: TokenType[] = [
  Space, Ignored, Quoted, Digits, Refused, Lambda, For, If, Else, WordOperator, Not, In, Constant, Name,
  DoubleStar, Star, Operator, Additive, Tilde, Assign, Dot,
  ...PUNCTUATION, Infix, Sign, Folded,
];

export const lambdaLexer = lexerOf(LAMBDA_TOKENS);
