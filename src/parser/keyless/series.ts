import type { CallStep, SeriesStep } from "../../model/step.ts";
import { Keys } from "../yaml/keys.ts";
import { isGiven, type YamlEntry, type YamlMap, type YamlNode } from "../yaml/tree.ts";
import { readGuard } from "./guards.ts";
import { namedEntries, readLabel } from "./reader.ts";
import { BLOCK, PATH } from "./shapes.ts";
import { readStep, type StepReader } from "./step.ts";

type Member = CallStep | SeriesStep;

/** The steps and the blocks of a workflow, in the order of those two keys. */
export const readMembers = (workflow: YamlNode, reader: StepReader): Member[] =>
  inOrder(workflow, {
    steps: (map) => readSteps(map, reader),
    blocks: (map) => namedEntries(map, "block", reader.diagnostics).map((entry) => readBlock(...entry, reader)),
  });

function inOrder(holder: YamlNode, readers: Record<string, (map: YamlMap) => Member[]>): Member[] {
  if (holder.kind !== "map") return [];
  return [...holder.entries].flatMap(([key, { value }]) =>
    value.kind === "map" && Object.hasOwn(readers, key) ? (readers[key]?.(value) ?? []) : [],
  );
}

const readSteps = (map: YamlMap | undefined, reader: StepReader): Member[] =>
  namedEntries(map, "step", reader.diagnostics).map((entry) => readStep(...entry, reader));

/** No name holds a dot, so the refs of blocks and paths never meet those of steps. */
function readBlock(name: string, { key: { span }, value: node }: YamlEntry, reader: StepReader): SeriesStep {
  const { diagnostics } = reader;
  const ref = `blocks.${name}`;
  readLabel(new Keys(node, BLOCK, diagnostics, span).node("description"), reader);
  if (node.kind === "map" && !isGiven(node, "steps") && !isGiven(node, "paths"))
    diagnostics.report("missing-key", span, "a block needs `steps`, `paths` or both");
  const members = inOrder(node, {
    steps: (map) => readSteps(map, reader),
    paths: (map) => namedEntries(map, "path", diagnostics).map((entry) => readPath(ref, ...entry, reader)),
  });
  return { kind: "series", ref, span, label: `the block \`${name}\``, guard: readGuard(node, reader), members };
}

function readPath(
  block: string,
  name: string,
  { key: { span }, value: node }: YamlEntry,
  reader: StepReader,
): SeriesStep {
  const keys = new Keys(node, PATH, reader.diagnostics, span);
  const guard = readGuard(node, reader);
  if (!guard && node.kind === "map") {
    reader.diagnostics.report("missing-key", span, "a path needs `if` or `conditions`", {
      hint: "`if: true` takes it always",
    });
  }
  readLabel(keys.node("description"), reader);
  const label = `the path \`${readLabel(keys.node("name"), reader) ?? name}\``;
  return { kind: "series", ref: `${block}.${name}`, span, label, guard, members: readSteps(keys.map("steps"), reader) };
}
