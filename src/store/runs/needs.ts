import { constantOf, entryOf } from "../../model/expression.ts";
import type { Language, Program } from "../../model/language.ts";
import { type Invocation, invocationOf, stepsIn } from "../../model/step.ts";

/** Whether a step has an effect or a wait. A run with neither leaves nothing half done, and can simply run again. */
export function reachesOut({ workflow, language }: Program): boolean {
  return stepsIn(workflow.body).some((step) => {
    const invocation = invocationOf(step);
    return (
      (invocation !== undefined && hasEffect(invocation, language)) ||
      (step.kind === "call" && step.delay !== undefined)
    );
  });
}

function hasEffect({ action: name, args }: Invocation, language: Language): boolean {
  const action = language.actions.get(name.text);
  if (action?.kind !== "composite") return action?.kind === "effect";
  return !action.isPureWith?.((key) => {
    const written = entryOf(args, key);
    return written && constantOf(written);
  });
}
