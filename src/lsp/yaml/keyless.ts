import { keylessDialect } from "../../loader/keyless.ts";
import { openListed } from "../../loader/keyless/plugins.ts";
import { constantOf, entryOf, type Expression } from "../../model/expression.ts";
import type { Language } from "../../model/language.ts";
import { type CallStep, stepsIn } from "../../model/step.ts";
import type { Declaration } from "../../model/surroundings.ts";
import { typeOfValue } from "../../model/type-algebra.ts";
import { t, type Type } from "../../model/type.ts";
import { STEP, TRIGGER, WORKFLOW } from "../../parser/keyless/shapes.ts";
import { ROOTS } from "../../parser/keyless/terms.ts";
import { Keys } from "../../parser/yaml/keys.ts";
import { Diagnostics } from "../../source/diagnostics.ts";
import { entryTerms, namesRead, rootTerms } from "../reads.ts";
import { functionTerms, type Term } from "../terms.ts";
import type { Holder } from "./syntax.ts";
import { type Scene, stepTerm, type Vocabulary } from "./vocabulary.ts";

export function keylessVocabulary(scene: Scene): Vocabulary {
  const { document, place, offset, options } = scene;
  const { program } = keylessDialect.read(document, { ...options, diagnostics: new Diagnostics() });
  if (!program) return { language: keylessDialect.language, steps: [] };
  const { workflow, language } = program;
  const calls = stepsIn(workflow.body).filter((step) => step.kind === "call");
  const item = place.holders.find(
    ({ outline }) => outline?.kind === "map" && [STEP, TRIGGER].some((shape) => shape === outline.shape),
  );
  const isInStep = item?.outline?.kind === "map" && item.outline.shape === STEP;
  const own = isInStep ? calls.findLast(({ span }) => span.start <= offset) : undefined;
  const steps = calls.map((step): Term => ({
    ...stepTerm(step),
    help: language.actions.get(step.action.text)?.help,
    isHidden: step === own || step.span.start > offset,
    members: () =>
      entryTerms(language, step.shape ? { members: () => keysOf(step.shape) } : { type: outputsOf(step, language) }),
  }));
  const variables = declaredIn(workflow.declarations?.variables, () => "A variable; `--var` overrides it.");
  const resources = declaredIn(
    workflow.declarations?.resources,
    (value) => `A resource: ${language.resourceKind?.(value)}.`,
  );
  const shorthands = variables.map((variable) => ({ ...variable, name: `$${variable.name}` }));
  const isUnder = (key: string): boolean => place.holders.some((holder) => holder.key === key);
  const roots = rootTerms(ROOTS, {
    variables: { members: () => variables },
    resources: { members: () => resources },
    steps: { members: () => steps },
    payload: { members: () => namesRead(workflow, "payload", offset) },
    secrets: { members: () => namesRead(workflow, "secrets", offset) },
    environment: { members: () => namesRead(workflow, "environment", offset) },
    parameters:
      item && (item.key === "if" || item.key === "conditions") ? { members: () => parametersOf(item) } : undefined,
    outputs: own && isUnder("extract") ? { type: outputsOf(own, language) } : undefined,
  });
  return {
    language,
    program,
    steps,
    shorthands,
    plugins: pluginsOf(scene),
    roots: [...roots, ...shorthands, ...functionTerms(language)],
  };
}

function pluginsOf({ root, options }: Scene): Map<string, string[]> {
  const context = { ...options, diagnostics: new Diagnostics() };
  const listed = openListed(new Keys(root, WORKFLOW, context.diagnostics).items("plugins"), context);
  return new Map(Array.from(listed, ([name, plugin]) => [name, [...(plugin?.manifest?.actions.keys() ?? [])]]));
}

/** Values are not shown, as one may be a private key. */
function declaredIn(
  declared: ReadonlyMap<string, Declaration> | undefined,
  help: (value: Expression) => string,
): Term[] {
  return Array.from(declared ?? [], ([name, { value, span }]) => ({
    name,
    kind: "variable",
    help: help(value),
    definition: span,
    ...shapeOf(value),
  }));
}

function shapeOf(value: Expression): Pick<Term, "type" | "members"> {
  const constant = constantOf(value);
  const type = constant === undefined ? undefined : typeOfValue(constant);
  return { type, members: () => keysOf(value) };
}

function keysOf(written: Expression | undefined): Term[] {
  return (written?.kind === "dict" ? written.entries : []).map(({ key, value }) => ({
    name: String(constantOf(key)),
    kind: "field",
    definition: key.span,
    ...shapeOf(value),
  }));
}

function parametersOf({ map }: Holder): Term[] {
  const params = map.entries.get("params")?.value;
  const entries = params?.kind === "map" ? [...params.entries] : [];
  return entries.map(([name, { key }]) => ({ name, kind: "field", definition: key.span }));
}

/** `response` picks other outputs than the action declares. */
function outputsOf({ action, args }: CallStep, { actions }: Language): Type {
  const response = entryOf(args, "response");
  if (response?.kind === "dict") return t.object(keysOf(response).map(({ name }) => [name, t.any]));
  if (response && constantOf(response) !== true)
    return constantOf(response) === false ? t.object([]) : t.object([["result", t.any]]);
  const { returns = t.any } = actions.get(action.text) ?? {};
  return typeof returns === "function" ? returns(new Map()) : returns;
}
