import { t } from "../../model/type.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source.ts";
import { named, soleNode, soleText } from "./settings.ts";
import { bindNode, boundName, oneText } from "./signature.ts";
import { SETTINGS } from "./steps.ts";
import type { KdlNode } from "./tree.ts";

const LEGACY_MARKS = ["schema", "id", "title", "recipe"];
export const LEGACY_NODES = [...LEGACY_MARKS, "subtitle", "vars", "imports", "created", "modified", "last-run"];

/** A document's nodes, sorted by what they are for. */
export interface Layout {
  readonly title: string | undefined;
  readonly span: Span;
  readonly settings: readonly KdlNode[];
  readonly steps: readonly KdlNode[];
}

const among =
  (names: readonly string[]) =>
  (node: KdlNode): boolean =>
    names.includes(node.name.text);

/** Undefined for a fragment, which is bare steps. */
export function readLayout(nodes: readonly KdlNode[], diagnostics: Diagnostics): Layout | undefined {
  const [workflow] = named(nodes, "workflow");
  if (workflow) return readWorkflowNode(workflow, nodes, diagnostics);
  const mark = nodes.find(among(LEGACY_MARKS));
  return mark && readLegacy(nodes, mark.name.span, diagnostics);
}

function readWorkflowNode(workflow: KdlNode, nodes: readonly KdlNode[], diagnostics: Diagnostics): Layout {
  for (const { name } of nodes.filter((node) => node !== workflow)) {
    const hint =
      name.text === "workflow" ? "give each workflow a file of its own" : "move it inside the `workflow` block";
    diagnostics.report("bad-document", name.span, `a file holds one \`workflow\`, with no \`${name.text}\` beside it`, {
      hint,
    });
  }
  const bound = bindNode(
    workflow,
    { ...oneText("title", 'Write `workflow "Title" { ... }`.'), block: true },
    diagnostics,
  );
  const children = workflow.children ?? [];
  for (const { name } of children.filter(among(LEGACY_MARKS))) {
    diagnostics.report("misplaced-node", name.span, `\`${name.text}\` belongs to the legacy layout`, {
      hint: "the title follows `workflow`, the id is the file's name, and steps stand directly in the block",
    });
  }
  return {
    title: boundName(bound, "title")?.text,
    span: workflow.name.span,
    settings: children.filter(among(SETTINGS)),
    steps: children.filter((node) => !among([...SETTINGS, ...LEGACY_MARKS])(node)),
  };
}

function readLegacy(nodes: readonly KdlNode[], span: Span, diagnostics: Diagnostics): Layout {
  for (const { name } of nodes.filter((node) => !among(LEGACY_NODES)(node))) {
    const hint =
      name.text === "trigger" ? 'triggers need the layout `workflow "Title" { ... }`' : "steps go inside `recipe`";
    diagnostics.report("bad-document", name.span, `the legacy layout has no top-level \`${name.text}\``, { hint });
  }
  for (const name of ["id", "title", "recipe"]) {
    if (named(nodes, name).length === 0) diagnostics.report("missing-key", span, `the legacy layout needs \`${name}\``);
  }
  const [schema, recipe] = [soleNode(nodes, "schema", diagnostics), soleNode(nodes, "recipe", diagnostics)];
  const params = { number: { type: t.int, positional: "only", help: "Write `schema 1`." } } as const;
  const number = schema && bindNode(schema, { params }, diagnostics).get("number");
  if (number && number.value !== 1) diagnostics.report("bad-value", number.span, "only `schema 1` is known");
  if (recipe) bindNode(recipe, { params: {}, block: true }, diagnostics);
  soleText(nodes, "id", diagnostics);
  return {
    title: soleText(nodes, "title", diagnostics),
    span,
    settings: nodes.filter(among(LEGACY_NODES)),
    steps: recipe?.children ?? [],
  };
}
