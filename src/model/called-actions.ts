import type { ActionDefinition } from "./action.ts";
import { type Expression, partsOf } from "./expression.ts";
import type { Program } from "./language.ts";
import { invocationOf, stepsIn } from "./step.ts";

/** The actions that a workflow's steps call, and those that their templates call in turn. */
export function actionsCalledBy({ workflow, language }: Program): ActionDefinition[] {
  const names = new Set(stepsIn(workflow.body).flatMap((step) => invocationOf(step)?.action.text ?? []));
  const actions: ActionDefinition[] = [];
  for (const name of names) {
    const action = language.actions.get(name);
    if (action) actions.push(action);
    if (action?.kind === "template") for (const step of action.steps) names.add(step.action.text);
  }
  return actions;
}

/** Every expression, at any depth, in the templates that a workflow calls. */
export function templateExpressionsIn(program: Program): Expression[] {
  return actionsCalledBy(program)
    .flatMap((action) => (action.kind === "template" ? [...action.steps.map(({ args }) => args), action.result] : []))
    .flatMap(partsOf);
}
