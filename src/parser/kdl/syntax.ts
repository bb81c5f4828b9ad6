import { ALLOW_MARKER } from "../../source/allow.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Source } from "../../source/source.ts";
import { scanKdl } from "./scan.ts";
import { kdlParser } from "./span-recorder.ts";
import { explainLexingError, explainParsingError } from "./syntax-errors.ts";
import { kindOf, relaxTokens, spanOf } from "./tokens.ts";
import type { KdlNode } from "./tree.ts";

/** Any KDL v2 document as nodes with spans; undefined when it does not parse. */
export function parseKdlNodes(source: Source, diagnostics: Diagnostics): KdlNode[] | undefined {
  const start = source.span(0);
  const scanned = diagnostics.attempt("limit", start, () => scanKdl(source));
  if (!scanned) return undefined;
  const [stray] = scanned.errors;
  if (stray) return diagnostics.reportFailure("syntax", start, explainLexingError(stray, scanned.tokens, source));
  const tokens = relaxTokens(scanned.tokens);
  const { nodes, error } = kdlParser.parse(source, tokens);
  if (error) return diagnostics.reportFailure("syntax", start, explainParsingError(error, tokens, source));
  for (const token of tokens) {
    const isComment = kindOf(token) === "LineComment" || kindOf(token) === "MultiLineCommentContent";
    if (isComment && token.image.includes(ALLOW_MARKER)) diagnostics.comments.push(spanOf(token, source));
  }
  return nodes;
}
