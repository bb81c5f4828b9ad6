import { constantOf } from "../../model/expression.ts";
import type { Program } from "../../model/language.ts";
import { stepsIn } from "../../model/step.ts";
import { Unknown } from "../../value/unknown.ts";

/** Whether a step is sure, as it is written, to send a transaction. The ledger refuses the rest when they try. */
export function sendsTransactions({ workflow, language }: Program): boolean {
  return stepsIn(workflow.body).some((step) => {
    const action = step.kind === "call" ? language.actions.get(step.action.text) : undefined;
    if (step.kind !== "call" || action?.kind !== "effect" || !action.sendsWith) return false;
    const literals = step.args.entries.map(({ key, value }) => {
      const name = String(constantOf(key));
      return [name, constantOf(value) ?? new Unknown(undefined, name)];
    });
    return action.sendsWith(Object.fromEntries(literals));
  });
}
