import type { Program } from "../../model/language.ts";
import { invocationOf, stepsIn } from "../../model/step.ts";

/** Whether a step has an effect or a wait. A run with neither leaves nothing half done, and can simply run again. */
export function reachesOut({ workflow, language }: Program): boolean {
  return stepsIn(workflow.body).some((step) => {
    const kind = language.actions.get(invocationOf(step)?.action.text ?? "")?.kind;
    return kind === "effect" || kind === "composite" || (step.kind === "call" && step.delay !== undefined);
  });
}
