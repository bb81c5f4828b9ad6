import { WORKFLOW } from "../../parser/keyless/shapes.ts";
import type { YamlDocument } from "../../parser/yaml/document.ts";

const STEP_MARKS = ["action", "waitType", "using", "on_false"];
const STEP_TYPES = ["action", "wait", "condition"];

/**
 * Tells a workflow from a CI file that merely has `steps`. There they are a list or, in a map, have an `image`,
 * `commands` or the like, and none of the keys that say what a step here does.
 */
export function looksLikeKeyless(document: YamlDocument): boolean {
  const keysAt = (...path: string[]): string[] => document.keysAt(...path);
  const holders = [
    [],
    ...keysAt("blocks").flatMap((block) => [
      ["blocks", block],
      ...keysAt("blocks", block, "paths").map((path) => ["blocks", block, "paths", path]),
    ]),
  ];
  const steps = holders.flatMap((holder) => keysAt(...holder, "steps").map((step) => [...holder, "steps", step]));
  const isOurs = (step: string[]): boolean =>
    STEP_MARKS.some((mark) => document.has(...step, mark)) ||
    STEP_TYPES.includes(document.textAt(...step, "type") ?? "");
  const hasOnlyOurKeys = keysAt().every((key) => Object.hasOwn(WORKFLOW.keys, key));
  return steps.some(isOurs) || (hasOnlyOurKeys && document.has("trigger", "type"));
}
