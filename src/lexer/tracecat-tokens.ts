import { createToken, type TokenType } from "chevrotain";
import { endOfPath } from "./path-tokens.ts";
import { PUNCTUATION } from "./punctuation.ts";
import { category, keyword, lexerOf, QUOTED, Space, symbol } from "./tokens.ts";

export * from "./punctuation.ts";

export const Infix = category("Infix", "an operator");
export const Sign = category("Sign", "`-` or `+`");

const PATH_ROOT = /(?:TRIGGER|ACTIONS|ENV|var|inputs|steps)\b/y;

/** A root with all of its path. */
export const RootedPath = createToken({
  name: "RootedPath",
  label: "a path",
  line_breaks: true,
  start_chars_hint: ["T", "A", "E", "v", "i", "s"],
  pattern: (text, offset): [string] | null => {
    PATH_ROOT.lastIndex = offset;
    return PATH_ROOT.test(text) ? [text.slice(offset, endOfPath(text, PATH_ROOT.lastIndex))] : null;
  },
});

/** After these roots, brackets index strictly instead of being steps. */
export const RootedNames = createToken({ name: "RootedNames", pattern: /(?:SECRETS|VARS)\b(?:\.[A-Za-z_]\w*)*/ });
export const FunctionName = createToken({ name: "FunctionName", pattern: /FN(?:\.[A-Za-z_]\w*)+/ });
export const TypeName = createToken({
  name: "TypeName",
  pattern: /(?:int|float|str|bool)\b/,
  label: "`int`, `float`, `str` or `bool`",
});
export const Constant = createToken({ name: "Constant", pattern: /(?:True|False|None)\b/ });
export const Digits = createToken({ name: "Digits", pattern: /\d+(?:\.\d+)?/ });
export const Quoted = createToken({ name: "Quoted", pattern: QUOTED, label: "a key in quotes" });

/** The grammar has no use for these. They are tokens so that the message can say what to write instead. */
export const Foreign = createToken({ name: "Foreign", pattern: /[A-Za-z_]\w*|\*\*|\/\/|[=!]==|!(?!=)|=(?!=)/ });

export const Arrow = symbol("Arrow", "->");
export const For = keyword("For", "for");
export const If = keyword("If", "if");
export const Else = keyword("Else", "else");
export const Not = keyword("Not", "not");
export const In = keyword("In", "in", Infix);

const Logical = createToken({ name: "Logical", pattern: /\|\||&&/, categories: Infix });
const Comparison = createToken({ name: "Comparison", pattern: /[=!]=|[<>]=?/, categories: Infix });
const Additive = createToken({ name: "Additive", pattern: /[+-]/, categories: [Infix, Sign] });
const Multiplicative = createToken({ name: "Multiplicative", pattern: /[*/%]/, categories: Infix });
const NotIn = keyword("NotIn", "not in", Infix);
const IsNot = keyword("IsNot", "is not", Infix);
const Is = keyword("Is", "is", Infix);

// oxfmt-ignore
export const EXPRESSION_TOKENS: TokenType[] = [
  Space, RootedPath, RootedNames, FunctionName, TypeName, Constant, Digits, Quoted,
  For, If, Else, NotIn, Not, In, IsNot, Is, Foreign,
  Arrow, Logical, Comparison, Additive, Multiplicative,
  ...PUNCTUATION, Infix, Sign,
];

export const expressionLexer = lexerOf(EXPRESSION_TOKENS);
