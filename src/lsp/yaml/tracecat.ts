import { GraphIndex } from "../../checker/graph-index.ts";
import { ScopeIndex } from "../../checker/graph-scopes.ts";
import { typeOfFields, WorkflowTypes } from "../../checker/tracecat/types.ts";
import { Integrations } from "../../loader/integrations/catalog.ts";
import { isTemplate } from "../../loader/integrations/scan.ts";
import type { Language, Program } from "../../model/language.ts";
import type { GraphNode, Iteration } from "../../model/step.ts";
import { typeOfValue } from "../../model/type-algebra.ts";
import { t, type Type } from "../../model/type.ts";
import type { Field } from "../../model/workflow.ts";
import { parseActionTemplate } from "../../parser/tracecat/action-template.ts";
import { ROOTS } from "../../parser/tracecat/roots.ts";
import { ACTION } from "../../parser/tracecat/shapes.ts";
import { parseTracecat } from "../../parser/tracecat/workflow.ts";
import { textUnder } from "../../parser/yaml/outline.ts";
import { Diagnostics } from "../../source/diagnostics.ts";
import { itemTypeOf } from "../../stdlib/tracecat/functions/signatures.ts";
import { entryTerms, type KnownRoots, namesRead, rootTerms } from "../reads.ts";
import { fieldsOf, functionTerms, type Term } from "../terms.ts";
import { type Scene, stepTerm, type Vocabulary } from "./vocabulary.ts";

export function tracecatVocabulary(scene: Scene): Vocabulary {
  const { document, options } = scene;
  const context = { ...options, diagnostics: new Diagnostics() };
  const { language } = Integrations.of(document, context);
  if (isTemplate(document)) return inTemplate(scene, language);
  const workflow = parseTracecat(document, { ...context, actions: language.actions });
  return workflow ? inWorkflow(scene, { workflow, language }) : { language, steps: [] };
}

function inWorkflow({ place, offset }: Scene, program: Program): Vocabulary {
  const { workflow, language } = program;
  const graph = GraphIndex.of(workflow);
  const types = new WorkflowTypes(program, new ScopeIndex(graph, language), { withDeclaredResults: true });
  const holder = place.holders.find(({ outline }) => outline?.kind === "map" && outline.shape === ACTION);
  const node = graph.find(textUnder(holder?.map, "ref") ?? "");
  const isUpstream = (other: GraphNode): boolean => !node || graph.descendsFrom(node, other) === true;
  const upstreamFirst = [...graph.nodes.filter(isUpstream), ...graph.nodes.filter((each) => !isUpstream(each))];
  const steps = upstreamFirst.flatMap(({ step }): Term | [] => {
    if (step.kind !== "call" || step.ref === "") return [];
    const members = (): Term[] => entryTerms(language, { type: types.resultOf(step.ref) });
    return { ...stepTerm(step), help: language.actions.get(step.action.text)?.help, members };
  });
  const iterations = holder?.key === "args" && node?.step.kind === "call" ? node.step.forEach : undefined;
  const roots = rootsOf(language, {
    payload: declared(workflow.expects, types.payload),
    steps: { members: () => steps },
    variables: { members: () => namesRead(workflow, "variables", offset) },
    secrets: { members: () => namesRead(workflow, "secrets", offset) },
    locals: iterations && {
      members: () => iterations.map((each) => loopVariable(each, itemTypeOf(types.typeOf(each.collection, { node })))),
    },
  });
  return { language, program, steps, roots };
}

/** A name of several parts, `var.a.b`, is one term inside another. */
function loopVariable(iteration: Iteration, type: Type, depth = 0): Term {
  const term: Term = { name: iteration.name[depth] ?? "", kind: "variable", definition: iteration.span };
  const isLast = depth >= iteration.name.length - 1;
  return isLast ? { ...term, type } : { ...term, members: () => [loopVariable(iteration, type, depth + 1)] };
}

function inTemplate({ document, offset }: Scene, language: Language): Vocabulary {
  const template = parseActionTemplate(document, new Diagnostics());
  if (!template) return { language, steps: [] };
  const steps = template.steps
    .filter(({ span }) => span.start < offset)
    .map((step): Term => {
      const { returns } = language.actions.get(step.action.text) ?? {};
      return { ...stepTerm(step), type: t.object([["result", typeof returns === "object" ? returns : t.any]]) };
    });
  const secrets = template.secrets.map(
    ({ name, keys, optionalKeys = [] }) =>
      [name, t.object([...keys, ...optionalKeys].map((key) => [key, t.str]))] as const,
  );
  const roots = rootsOf(language, {
    inputs: declared(template.expects, typeOfFields(template.expects)),
    "template-steps": { members: () => steps },
    secrets: { type: t.object(secrets) },
    variables: {},
  });
  return { language, steps, roots };
}

function declared(fields: ReadonlyMap<string, Field>, type: Type): Pick<Term, "type" | "members"> {
  const withPlace = (term: Term): Term => ({
    ...term,
    help: fields.get(term.name)?.help,
    definition: fields.get(term.name)?.span,
  });
  return { type, members: () => fieldsOf(type).map(withPlace) };
}

function rootsOf(language: Language, known: KnownRoots): Term[] {
  const anyRun = language.describeRun?.({ id: "", environment: "", trigger: "manual", startedAt: 0 });
  return [
    ...rootTerms(ROOTS, { ...known, run: { type: typeOfValue(anyRun ?? null) } }),
    { name: "FN", kind: "variable", help: "The functions.", members: () => functionTerms(language) },
  ];
}
