import type { IToken } from "chevrotain";
import { lexer } from "kdljs/src/parser/kdl.js";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Failure } from "../../source/errors.ts";
import { MAX_DEPTH, TOO_DEEP } from "../../source/limits.ts";
import type { Source } from "../../source/source.ts";
import { kdlParser } from "./span-recorder.ts";
import { explainLexingError, explainParsingError } from "./syntax-errors.ts";
import { kindOf, relaxTokens } from "./tokens.ts";
import type { KdlNode } from "./tree.ts";

/** Any KDL v2 document as nodes with spans; undefined when it does not parse. */
export function parseKdlNodes(source: Source, diagnostics: Diagnostics): KdlNode[] | undefined {
  const refuse = (fault: Failure): undefined =>
    void diagnostics.report("syntax", fault.span ?? source.span(0), fault.message, fault);

  const scanned = lexer.tokenize(source.text);
  if (scanned.errors[0]) return refuse(explainLexingError(scanned.errors[0], scanned.tokens, source));
  const tokens = relaxTokens(scanned.tokens);
  const tooDeep = firstTooDeep(tokens);
  if (tooDeep) return void diagnostics.report("limit", source.span(tooDeep.startOffset), `the file is ${TOO_DEEP}`);
  const nodes = kdlParser.parse(source, tokens);
  if (kdlParser.errors[0]) return refuse(explainParsingError(kdlParser.errors[0], tokens, source));

  for (const token of tokens) {
    if (kindOf(token) !== "LineComment" && kindOf(token) !== "MultiLineCommentContent") continue;
    diagnostics.comments.push(source.span(token.startOffset, token.startOffset + token.image.length));
  }
  return nodes;
}

function firstTooDeep(tokens: readonly IToken[]): IToken | undefined {
  let depth = 0;
  return tokens.find((token) => {
    const kind = kindOf(token);
    if (kind === "LeftBrace" || kind === "OpenMultiLineComment") depth++;
    if (kind === "RightBrace" || kind === "CloseMultiLineComment") depth--;
    return depth > MAX_DEPTH;
  });
}
