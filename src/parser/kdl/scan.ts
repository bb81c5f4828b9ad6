import { type ILexingResult, type IToken, Lexer } from "chevrotain";
import { lexer as theirs } from "kdljs/src/parser/kdl.js";
import { tokenize } from "../../lexer/tokens.ts";
import { Failure } from "../../source/errors.ts";
import { formatCount, MAX_DEPTH, MAX_NODES, TOO_DEEP, TOO_MANY_NODES } from "../../source/limits.ts";
import type { Source } from "../../source/source.ts";
import { kindOf, TRIVIA } from "./tokens.ts";

/** How kdljs writes "one allowed character": `([^...surrogates...]|a surrogate pair)`. */
const UNIT_OR_PAIR = /\((\[\^[^\]]*)\\uD800-\\uDFFF([^\]]*\])\|\[\\uD800-\\uDBFF\]\[\\uDC00-\\uDFFF\]\)/;

// Repeating that choice overflows the stack on a long string. Decoded text has no lone surrogate, so a class will do.
for (const type of Object.values(theirs.lexerDefinition.modes).flat()) {
  if (type.PATTERN instanceof RegExp) type.PATTERN = new RegExp(type.PATTERN.source.replace(UNIT_OR_PAIR, "$1$2"));
}

const lexer = new Lexer(theirs.lexerDefinition, { positionTracking: "onlyOffset", recoveryEnabled: false });

/** The tokens up to the first fault. Throws a `Failure` for a file that passes a limit. */
export const scanKdl = (source: Source): ILexingResult =>
  tokenize(lexer, source.text, (tokens) => checkLimits(tokens, source));

function checkLimits(tokens: readonly IToken[], source: Source): void {
  const refuse = (fault: string, token: IToken): never => {
    throw new Failure(fault, { span: source.span(token.startOffset) });
  };
  let [depth, nodes, gapsInNode] = [0, 0, 0];
  let [inNode, inText, continued] = [false, false, false];
  for (const token of tokens) {
    const kind = kindOf(token) ?? "";
    if (kind === "LeftBrace" || kind === "OpenMultiLineComment") depth++;
    if (kind === "RightBrace" || kind === "CloseMultiLineComment") depth--;
    if (kind === "MultiLineOpenQuote" || kind === "MultiLineCloseQuote") inText = !inText;
    if (kind === "WhiteSpace" && inNode && !inText) gapsInNode++;
    if (kind === "EscLine") continued = true;
    else if (kind === "NewLine" && continued) continued = false;
    else if (kind === "SemiColon" || kind === "LeftBrace" || (kind === "NewLine" && !inText)) inNode = false;
    else if (!inNode && kind !== "RightBrace" && !TRIVIA.test(kind)) {
      inNode = true;
      nodes++;
      gapsInNode = 0;
    }
    if (depth > MAX_DEPTH) refuse(`the file is ${TOO_DEEP}`, token);
    if (nodes > MAX_NODES) refuse(`the file has ${TOO_MANY_NODES}`, token);
    if (gapsInNode > MAX_NODES) refuse(`a node has more than the limit of ${formatCount(MAX_NODES)} values`, token);
  }
}
