import { parameterOf } from "../../model/arguments.ts";
import { constantOf } from "../../model/expression.ts";
import type { CallStep } from "../../model/step.ts";
import type { CheckContext } from "../context.ts";

const LOOP_SETTINGS = ["loop_strategy", "batch_size", "fail_strategy"];

/** A subflow call sets nothing that it will not use. */
export function checkSubflow({ action, args, forEach }: CallStep, context: CheckContext): void {
  const { language, diagnostics } = context;
  const definition = language.actions.get(action.text);
  if (!definition) return;
  for (const entry of args.entries) {
    const [name, value] = [String(constantOf(entry.key)), constantOf(entry.value)];
    const parameter = parameterOf(definition, name);
    if (!forEach && LOOP_SETTINGS.includes(name) && value !== parameter?.default)
      diagnostics.report("no-effect", entry.key.span, `\`${name}\` has no effect without \`for_each\``);
  }
}
