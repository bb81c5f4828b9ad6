import type { ActionDefinition, ActionParameter, TemplateAction } from "../../../model/action.ts";
import type { Catalog } from "../../../model/catalog.ts";
import { describeType } from "../../../model/type.ts";
import type { Field } from "../../../model/workflow.ts";
import type { ActionTemplate } from "../../../parser/tracecat/action-template.ts";
import { readJson } from "../../../value/json-read.ts";
import { writeJson } from "../../../value/json-write.ts";
import { describedBy } from "./described-by.ts";

/** The action that a checked template defines. */
export function templateAction(template: ActionTemplate, actions: Catalog<ActionDefinition>): TemplateAction {
  const { name, expects, secrets, steps, returns, noteOf } = template;
  return {
    kind: "template",
    name: name.text,
    ...describedBy(name.text, name.span, noteOf),
    params: Object.fromEntries(Array.from(expects, ([input, field]) => [input, parameterOf(field)])),
    secrets: [...new Set([...secrets, ...steps.flatMap(({ action }) => actions.get(action.text)?.secrets ?? [])])],
    steps,
    result: returns,
  };
}

function parameterOf({ type, help, default: fallback }: Field): ActionParameter {
  // `inputs` holds times as ISO text, also those that an expression gave as values.
  const holdsTimes = /datetime|duration/.test(describeType(type));
  return { type, help, default: fallback, refine: holdsTimes ? (value) => readJson(writeJson(value)) : undefined };
}
