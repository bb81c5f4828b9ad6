import { KnownValues } from "../../checker/known-values.ts";
import type { Program } from "../../model/language.ts";
import { stepsIn } from "../../model/step.ts";

/** Whether a step may send a transaction, for all that is known before a run. */
export function sendsTransactions({ workflow: { body, declarations }, language }: Program): boolean {
  const known = declarations && new KnownValues(declarations, language);
  return stepsIn(body).some((step) => {
    if (!known || step.kind !== "call") return false;
    const action = language.actions.get(step.action.text);
    return action?.kind === "effect" && action.maySend?.(known.surroundings(step.args));
  });
}
