import { ALLOW_MARKER } from "../../source/allow.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Source } from "../../source/source.ts";
import { scanKdl } from "./scan.ts";
import { kdlParser } from "./span-recorder.ts";
import { explainLexingError, explainParsingError } from "./syntax-errors.ts";
import { spanOf, type TokenList } from "./tokens.ts";
import type { KdlNode } from "./tree.ts";

/** Any KDL v2 document as nodes with spans; undefined when it does not parse. */
export function parseKdlNodes(source: Source, diagnostics: Diagnostics): KdlNode[] | undefined {
  const start = source.span(0);
  const scanned = diagnostics.attempt("limit", start, () => scanKdl(source));
  if (!scanned) return undefined;
  const { tokens, stray } = scanned;
  if (stray !== undefined) return diagnostics.reportFailure("syntax", start, explainLexingError(stray, tokens, source));
  const { nodes, error } = kdlParser.parse(source, tokens);
  if (error) return diagnostics.reportFailure("syntax", start, explainParsingError(error, tokens, source));
  if (source.text.includes(ALLOW_MARKER)) noteComments(tokens, source, diagnostics);
  return nodes;
}

function noteComments(tokens: TokenList, source: Source, diagnostics: Diagnostics): void {
  for (let index = 0; index < tokens.length; index++) {
    const kind = tokens.kindAt(index);
    const comment = kind === "LineComment" || kind === "MultiLineCommentContent" ? tokens.at(index) : undefined;
    if (comment?.image.includes(ALLOW_MARKER)) diagnostics.comments.push(spanOf(comment, source));
  }
}
