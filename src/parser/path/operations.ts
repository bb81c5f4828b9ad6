import type { PathStep } from "../../model/path.ts";
import { Failure } from "../../source/errors.ts";
import type { Span } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";

const PLAIN_OPERATIONS = new Map<string, "len" | "str" | "keyNames" | "sorted" | "parent" | "this">([
  ["len", "len"],
  ["str()", "str"],
  ["keys", "keyNames"],
  ["sorted", "sorted"],
  ["parent", "parent"],
  ["this", "this"],
]);

const SPLIT = /^split\((?:(["'])([^]+)\1|([^]+?)),\s*(\*|-?\d+),\s*(-?\d+)\)$/;
const SUB = /^sub\(\/([^]*)\/,\s*([^]*)\)$/;

/** Reads what a path holds between backticks. */
export function parseOperation(text: string, span: Span): PathStep {
  const kind = PLAIN_OPERATIONS.get(text);
  if (kind) return { kind, span };
  const split = SPLIT.exec(text);
  if (split) {
    const part = split[4] === "*" ? "all" : Number(split[4]);
    return { kind: "split", separator: split[2] ?? split[3] ?? "", part, limit: Number(split[5]), span };
  }
  const [, pattern, replacement = ""] = SUB.exec(text) ?? [];
  if (pattern !== undefined) return { kind: "sub", pattern, replacement, span };
  const { hint } = suggest(text, [...PLAIN_OPERATIONS.keys(), "split(SEP, N, MAX)", "sub(/REGEX/, NEW)"]);
  throw new Failure(`a path has no operation \`${text}\``, { span, hint });
}
