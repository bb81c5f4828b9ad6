import type { TokenType } from "chevrotain";
import { lexer } from "kdljs/src/parser/kdl.js";
import * as Tokens from "kdljs/src/parser/tokens.js";
import { Failure } from "../../source/errors.ts";
import type { Source } from "../../source/source.ts";
import { Census } from "./census.ts";
import { TokenList } from "./tokens.ts";

/** Matches the token patterns of kdljs one at a time. Its own lexer would hold every token as an object. */

interface Rule {
  readonly type: TokenType;
  readonly pattern: RegExp;
}

/** How kdljs writes "one allowed character": `([^...surrogates...]|a surrogate pair)`. */
const UNIT_OR_PAIR = /\((\[\^[^\]]*)\\uD800-\\uDFFF([^\]]*\])\|\[\\uD800-\\uDBFF\]\[\\uDC00-\\uDFFF\]\)/;
/** All up to the next `/*` or its closer, where kdljs makes a token of each star and slash. */
const COMMENT_TEXT = /[^]+?(?=\/\*|\*\/|$)/y;

/** Repeating that choice overflows the stack on a long string. Decoded text has no lone surrogate, so a class will do. */
const patternOf = (type: TokenType): string => (type.PATTERN as RegExp).source.replace(UNIT_OR_PAIR, "$1$2");

function rulesFor(type: TokenType): Rule[] {
  if (type === Tokens.MultiLineCommentContent) return [{ type, pattern: COMMENT_TEXT }];
  const rule = { type, pattern: new RegExp(patternOf(type), "y") };
  if (type !== Tokens.MultiLineRawString) return [rule];
  // A multi-line string with no escape reads as a raw one, for which kdljs builds no object a line.
  const unescaped = patternOf(type).replace('(#+)"""[^', String.raw`()"""\n[^\\`);
  return [rule, { type, pattern: new RegExp(unescaped, "y") }];
}

const MODES = new Map(
  Object.entries(lexer.lexerDefinition.modes).map(([mode, types]) => [mode, types.flatMap(rulesFor)]),
);

export interface Scan {
  readonly tokens: TokenList;
  /** The offset of a character that starts no token, where the scan ended. */
  readonly stray: number | undefined;
}

/** Throws a `Failure` for a file that passes a limit. */
export function scanKdl(source: Source): Scan {
  const { text } = source;
  const [tokens, census] = [new TokenList(text), new Census()];
  const modes = [lexer.lexerDefinition.defaultMode];
  let inString = false;
  for (let start = 0; start < text.length;) {
    const rule = ruleAt(text, start, MODES.get(modes.at(-1) ?? "") ?? []);
    if (!rule) return { tokens, stray: start };
    const [{ type }, end] = [rule, rule.pattern.lastIndex];
    if (type.POP_MODE) modes.pop();
    if (type.PUSH_MODE) modes.push(type.PUSH_MODE);
    if (inString) {
      tokens.push(type, start, end);
      inString = !type.POP_MODE;
    } else if (!census.atLineStart || (type !== Tokens.NewLine && type !== Tokens.WhiteSpace)) {
      inString = type === Tokens.OpenQuote || type === Tokens.MultiLineOpenQuote;
      pushRelaxed(tokens, type, text, start, end);
      census.count(type.name);
      if (census.fault) throw new Failure(census.fault, { span: source.span(start) });
    }
    start = end;
  }
  return { tokens, stray: undefined };
}

function ruleAt(text: string, offset: number, rules: readonly Rule[]): Rule | undefined {
  for (const rule of rules) {
    rule.pattern.lastIndex = offset;
    if (rule.pattern.test(text)) return rule;
  }
  return undefined;
}

/** Where kdljs is stricter than we are: KDL needs no space before `{` or `/-`, and wflow takes `name=true`. */
function pushRelaxed(tokens: TokenList, type: TokenType, text: string, start: number, end: number): void {
  const last = tokens.length - 1;
  if ((type === Tokens.LeftBrace || type === Tokens.BlockComment) && tokens.kindAt(last) !== "WhiteSpace")
    tokens.push(Tokens.WhiteSpace, start, start);
  const word = type === Tokens.Identifier ? text.slice(start, end) : "";
  const isBareBoolean =
    (word === "true" || word === "false") && tokens.kindAt(tokens.significant(last, -1)) === "Equals";
  tokens.push(isBareBoolean ? Tokens.Boolean : type, start, end);
}
