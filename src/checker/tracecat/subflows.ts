import { parameterOf } from "../../model/arguments.ts";
import { NO_CALLEE } from "../../model/control.ts";
import { constantOf } from "../../model/expression.ts";
import type { CallStep } from "../../model/step.ts";
import type { CheckContext } from "../context.ts";

const NAMES = ["workflow_alias", "workflow_id"];
const LOOP_SETTINGS = ["loop_strategy", "batch_size", "fail_strategy"];

/** A subflow call names a workflow, and sets nothing that it will not use. */
export function checkSubflow({ action, args, argsSpan, forEach }: CallStep, context: CheckContext): void {
  const { language, diagnostics } = context;
  const definition = language.actions.get(action.text);
  if (!definition) return;
  let mayBeNamed = false;
  for (const entry of args.entries) {
    const [name, value] = [String(constantOf(entry.key)), constantOf(entry.value)];
    const parameter = parameterOf(definition, name);
    // An unknown argument has been reported, and may be the name misspelt.
    mayBeNamed ||= !parameter || (NAMES.includes(name) && value !== null && value !== "");
    if (!forEach && LOOP_SETTINGS.includes(name) && value !== parameter?.default)
      diagnostics.report("no-effect", entry.key.span, `\`${name}\` has no effect without \`for_each\``);
  }
  if (!mayBeNamed) diagnostics.report("missing-argument", argsSpan, NO_CALLEE);
}
