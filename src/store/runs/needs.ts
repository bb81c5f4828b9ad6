import { roleOf } from "../../model/control.ts";
import { constantOf, entryOf } from "../../model/expression.ts";
import type { Language, Program } from "../../model/language.ts";
import { type Invocation, invocationOf, stepsIn } from "../../model/step.ts";

/**
 * Whether a step of the workflow itself has an effect, a wait or an interaction. A run with none leaves nothing half
 * done, and can simply run again.
 */
export function reachesOut({ workflow, language }: Program): boolean {
  return stepsIn(workflow.body).some((step) => {
    if (step.kind === "call" && (step.delay || step.interaction)) return true;
    const invocation = invocationOf(step);
    return invocation !== undefined && callReachesOut(invocation, language);
  });
}

function callReachesOut({ action: name, args }: Invocation, language: Language): boolean {
  const action = language.actions.get(name.text);
  if (action?.kind === "template") return action.steps.some((step) => callReachesOut(step, language));
  if (roleOf(action) === "scatter") return entryOf(args, "interval") !== undefined;
  if (action?.kind !== "composite") return action?.kind === "effect";
  return !action.isPureWith?.((key) => {
    const written = entryOf(args, key);
    return written && constantOf(written);
  });
}
