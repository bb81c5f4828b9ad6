import type { Read, Root } from "../../model/expression.ts";
import type { PathStep } from "../../model/path.ts";
import { Failure } from "../../source/errors.ts";
import type { MappedText } from "../../source/mapped-text.ts";
import { parsePathSteps } from "../path/grammar.ts";

export const ROOTS: ReadonlyMap<string, Root> = new Map([
  ["TRIGGER", "payload"],
  ["ACTIONS", "steps"],
  ["ENV", "run"],
  ["VARS", "variables"],
  ["SECRETS", "secrets"],
  ["var", "locals"],
  ["inputs", "inputs"],
  ["steps", "template-steps"],
]);

const PLAIN_NAMES = /^\w+(?:\.[A-Za-z_]\w*){0,100}$/;

/** Reads a root and its path, which stand in `text` from `start`. */
export function parseRead(written: string, text: MappedText, start: number): Read {
  const rootName = /^\w+/.exec(written)?.[0] ?? "";
  const end = start + written.length;
  const span = text.spanOf(start, end);
  const stepsStart = start + rootName.length;
  // Most paths are only names, which need no second parser.
  const path = PLAIN_NAMES.test(written) ? namesIn(text, stepsStart, end) : parsePathSteps(text, stepsStart, end);
  const root = ROOTS.get(rootName);
  if (!root) throw new Failure(`\`${rootName}\` is not a root`, { span });
  if (path.length === 0 && root !== "payload") {
    throw new Failure(`\`${rootName}\` needs a path`, { span, hint: `write \`${rootName}.name\`` });
  }
  if (root === "variables" && path[2]) {
    const hint = 'go deeper with brackets: `VARS.name.key["more"]`';
    throw new Failure("`VARS` takes at most two names", { span: path[2].span, hint });
  }
  return { kind: "read", root, rootName, path, span };
}

function namesIn(text: MappedText, start: number, end: number): PathStep[] {
  let at = start;
  const [, ...names] = text.text.slice(start, end).split(".");
  return names.map((key) => ({ kind: "key", key, span: text.spanOf(at + 1, (at += key.length + 1)) }));
}
