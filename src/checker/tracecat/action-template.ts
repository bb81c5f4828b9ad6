import { constantOf, type Expression, partsOf, type Read } from "../../model/expression.ts";
import type { Language } from "../../model/language.ts";
import { keyOf } from "../../model/path.ts";
import type { CallStep } from "../../model/step.ts";
import type { ActionTemplate } from "../../parser/tracecat/action-template.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { lineOf } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";
import { checkInvocation } from "../actions.ts";
import type { CheckContext } from "../context.ts";
import { checkFunctions } from "../functions.ts";
import { Inference, type ReadOrigins } from "../types/infer.ts";
import { TRACECAT_TYPE_RULES } from "./type-rules.ts";
import { typeOfFields } from "./types.ts";

const STEP_FIELDS = ["result", "result_typename"];

const WORKFLOW_ROOTS: Partial<Record<Read["root"], string>> = {
  payload: "declare an input in `expects`, and read `inputs.NAME`",
  steps: "a template reads `steps.REF.result`",
  locals: "declare an input in `expects`, and have the caller pass the item",
};

export function checkActionTemplate(template: ActionTemplate, language: Language, diagnostics: Diagnostics): void {
  const context: CheckContext = { language, diagnostics, knownValue: constantOf };
  const earlier = new Map<string, CallStep>();
  const checkExpression = (expression: Expression): void => {
    checkFunctions(expression, context);
    for (const part of partsOf(expression)) if (part.kind === "read") checkRead(part, template, earlier, diagnostics);
  };

  for (const step of template.steps) {
    const { ref, span, action } = step;
    if (language.actions.get(action.text)?.kind !== "control") checkInvocation(step, context);
    else diagnostics.report("not-in-template", action.span, `\`${action.text}\` steers a workflow, not a template`);
    checkExpression(step.args);
    const first = earlier.get(ref);
    if (!first) earlier.set(ref, step);
    else if (ref !== "") {
      const hint = `the first is on line ${lineOf(first.span)}`;
      diagnostics.report("duplicate-ref", span, `two steps are named \`${ref}\``, { hint });
    }
  }
  checkExpression(template.returns);
}

/** For the template's author. A type error on a path that a workflow never takes must not keep it from running. */
export function checkTemplateTypes(template: ActionTemplate, language: Language, diagnostics: Diagnostics): void {
  const inputs = typeOfFields(template.expects);
  const origins: ReadOrigins = ({ root, path }) =>
    root === "inputs" && template.expects.has(keyOf(path[0]) ?? "") ? { type: inputs, rest: path } : undefined;
  const inference = new Inference(language, TRACECAT_TYPE_RULES, origins, diagnostics);
  for (const { args, action } of template.steps) inference.typesOfArguments(args, language.actions.get(action.text));
  inference.typeOf(template.returns);
}

function checkRead(
  { root, rootName, span, path: [first, second] }: Read,
  { expects, steps }: ActionTemplate,
  earlier: ReadonlyMap<string, CallStep>,
  diagnostics: Diagnostics,
): void {
  const hint = WORKFLOW_ROOTS[root];
  if (hint) return diagnostics.report("unknown-root", span, `\`${rootName}\` does not exist in a template`, { hint });
  if (first?.kind !== "key") return;
  const { key } = first;
  if (root === "inputs" && !expects.has(key)) {
    diagnostics.report(
      "unknown-input",
      first.span,
      `\`expects\` has no input \`${key}\``,
      suggest(key, expects.keys()),
    );
  }
  if (root !== "template-steps") return;
  if (!steps.some(({ ref }) => ref === key)) {
    diagnostics.report("unknown-ref", first.span, `no step is named \`${key}\``, suggest(key, earlier.keys()));
  } else if (!earlier.has(key)) {
    diagnostics.report("unknown-ref", first.span, `the step \`${key}\` has not run yet here`, {
      hint: "a step can read only those above it",
    });
  } else if (second?.kind === "key" && !STEP_FIELDS.includes(second.key)) {
    diagnostics.report("unknown-field", second.span, `a step has no field \`${second.key}\``, {
      hint: `what a step gives is under \`steps.${key}.result\``,
    });
  }
}
