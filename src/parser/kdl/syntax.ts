import type { Diagnostics } from "../../source/diagnostics.ts";
import { Failure } from "../../source/errors.ts";
import type { Source } from "../../source/source.ts";
import { scanKdl } from "./scan.ts";
import { kdlParser } from "./span-recorder.ts";
import { explainLexingError, explainParsingError } from "./syntax-errors.ts";
import { kindOf, relaxTokens, spanOf } from "./tokens.ts";
import type { KdlNode } from "./tree.ts";

/** Any KDL v2 document as nodes with spans; undefined when it does not parse. */
export function parseKdlNodes(source: Source, diagnostics: Diagnostics): KdlNode[] | undefined {
  const refuse = (fault: Failure): undefined =>
    void diagnostics.report("syntax", fault.span ?? source.span(0), fault.message, fault);

  const scanned = scanKdl(source);
  if (scanned instanceof Failure)
    return void diagnostics.report("limit", scanned.span ?? source.span(0), scanned.message);
  if (scanned.errors[0]) return refuse(explainLexingError(scanned.errors[0], scanned.tokens, source));
  const tokens = relaxTokens(scanned.tokens);
  const nodes = kdlParser.parse(source, tokens);
  if (kdlParser.errors[0]) return refuse(explainParsingError(kdlParser.errors[0], tokens, source));

  for (const token of tokens) {
    if (kindOf(token) !== "LineComment" && kindOf(token) !== "MultiLineCommentContent") continue;
    diagnostics.comments.push(spanOf(token, source));
  }
  return nodes;
}
