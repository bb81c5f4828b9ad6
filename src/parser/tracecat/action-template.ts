import type { SecretNeed } from "../../model/action.ts";
import type { Expression } from "../../model/expression.ts";
import type { CallStep } from "../../model/step.ts";
import { t } from "../../model/type.ts";
import type { Field } from "../../model/workflow.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Name } from "../../source/source.ts";
import type { YamlDocument } from "../yaml/document.ts";
import { Keys, mapShape } from "../yaml/keys.ts";
import { yaml11 } from "../yaml/scalars.ts";
import { toValue, type YamlNode } from "../yaml/tree.ts";
import { readExpects } from "./expects.ts";
import { secretNeedOf } from "./secret-needs.ts";
import { TemplateReader } from "./templates.ts";

const [list, map] = [t.list(t.any), t.dict()];

export const TEMPLATE_FILE = mapShape({
  noun: "an action template",
  keys: {
    type: { type: t.enum("action"), required: true, help: "Always `action`." },
    definition: { type: map, required: true, help: "The action." },
  },
});

export const TEMPLATE = mapShape({
  noun: "a template's `definition`",
  keys: {
    namespace: { type: t.str, required: true, help: "The action's name up to its last dot, such as `tools.depot`." },
    name: { type: t.str, required: true, help: "The last part of the action's name." },
    title: { type: t.str, help: "A name for people." },
    display_group: { type: t.str, help: "The product or vendor." },
    description: { type: t.str, help: "What the action does." },
    doc_url: { type: t.str, help: "Where its API is documented." },
    author: { type: t.str, help: "Who wrote it." },
    deprecated: { type: t.str, help: "Shown as a warning wherever the action is used." },
    expects: { type: map, required: true, help: "Its inputs by name; `{}` for none." },
    secrets: { type: list, help: "The secrets that it reads." },
    steps: { type: list, required: true, help: "A list of steps, each with `ref`, `action` and `args`." },
    returns: { type: t.union(t.str, list, map), required: true, help: "The result, evaluated after the last step." },
  },
});

export const TEMPLATE_STEP = mapShape({
  noun: "a template's step",
  keys: {
    ref: { type: t.str, required: true, help: "A name that is unique in the template." },
    action: { type: t.str, required: true, notEmpty: true, help: "What to do, such as `core.http_request`." },
    args: { type: map, required: true, help: "The action's arguments; `{}` for none." },
  },
  unknownKey: "not-in-template",
});

export interface ActionTemplate {
  /** With its namespace. Empty when either part is missing. */
  readonly name: Name;
  readonly expects: ReadonlyMap<string, Field>;
  readonly secrets: readonly SecretNeed[];
  readonly steps: readonly CallStep[];
  readonly returns: Expression;
  noteOf(key: keyof typeof TEMPLATE.keys): string | undefined;
}

/** What is faulty is left out, so that the rest is still checked. */
export function parseActionTemplate(document: YamlDocument, diagnostics: Diagnostics): ActionTemplate | undefined {
  const file = new Keys(document.read(yaml11), TEMPLATE_FILE, diagnostics);
  const definition = file.node("definition");
  if (!definition) return undefined;
  const keys = new Keys(definition, TEMPLATE, diagnostics, file.keySpan("definition"));
  const templates = new TemplateReader(diagnostics);
  const [namespace, name] = [keys.name("namespace"), keys.name("name")];
  const [steps, returns] = [keys.node("steps"), keys.node("returns")];
  if (steps && keys.items("steps").length === 0) {
    diagnostics.report("bad-value", steps.span, "`steps` needs at least one step");
  }
  return {
    name: { text: namespace && name ? `${namespace.text}.${name.text}` : "", span: name?.span ?? definition.span },
    expects: readExpects(keys.map("expects"), diagnostics),
    secrets: keys.items("secrets").flatMap((node) => readSecret(node, diagnostics) ?? []),
    steps: keys.items("steps").map((node) => readStep(node, templates, diagnostics)),
    returns: returns ? templates.value(returns) : { kind: "invalid", span: definition.span },
    noteOf: (key) => keys.name(key)?.text,
  };
}

function readSecret(node: YamlNode, diagnostics: Diagnostics): SecretNeed | undefined {
  return diagnostics.attempt("bad-value", node.span, () => secretNeedOf(toValue(node)));
}

function readStep(node: YamlNode, templates: TemplateReader, diagnostics: Diagnostics): CallStep {
  const keys = new Keys(node, TEMPLATE_STEP, diagnostics);
  const nameless: Name = { text: "", span: node.span };
  const [ref, args] = [keys.name("ref") ?? nameless, keys.map("args")];
  return {
    kind: "call",
    ref: ref.text,
    span: ref.span,
    // Without arguments to hold against it, the action is not looked up.
    action: (args && keys.name("action")) ?? nameless,
    args: args ? templates.dict(args) : { kind: "dict", entries: [], span: node.span },
    argsSpan: keys.keySpan("args") ?? ref.span,
  };
}
