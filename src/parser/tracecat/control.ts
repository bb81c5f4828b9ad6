import type { Role } from "../../model/control.ts";
import type { DictExpression } from "../../model/expression.ts";
import type { CallStep } from "../../model/step.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source.ts";
import { isNumeric, toDouble } from "../../value/number.ts";
import { isNull, nodeUnder } from "../yaml/tree.ts";
import type { ActionKeys } from "./shapes.ts";
import type { TemplateReader } from "./templates.ts";

export const DEFAULT_TIMEOUT_SECONDS = 300;

/** An export spells out every default, and those deserve no warning. */
const RETRY_DEFAULTS = { max_attempts: 1, timeout: DEFAULT_TIMEOUT_SECONDS, retry_until: undefined };

/** Drops what has no effect on a control action, and warns of each such key. */
export function fitToRole(
  step: CallStep,
  role: Role,
  keys: ActionKeys,
  templates: TemplateReader,
  diagnostics: Diagnostics,
): CallStep {
  const warn = (key: string, span: Span | undefined): void => {
    if (span) diagnostics.report("no-effect", span, `\`${key}\` has no effect on \`${step.action.text}\``);
  };
  for (const [name, usual] of Object.entries(RETRY_DEFAULTS)) {
    const entry = keys.map("retry_policy")?.entries.get(name);
    if (!entry || isNull(entry.value) || (role === "subflow" && name === "retry_until")) continue;
    const { value } = entry;
    if (value.kind !== "scalar" || !isNumeric(value.value) || toDouble(value.value) !== usual)
      warn(name, entry.key.span);
  }
  if (role === "subflow") return { ...step, retry: { attempts: 1, until: step.retry?.until } };

  const idle = {
    for_each: step.forEach,
    wait_until: keys.node("wait_until"),
    start_delay: !keys.node("wait_until") && step.delay,
    interaction: step.interaction,
    environment: step.environment,
  };
  for (const key of ["for_each", "wait_until", "start_delay", "interaction", "environment"] as const)
    if (idle[key]) warn(key, keys.keySpan(key));
  const { kind, ref, span, action, argsSpan, maskOutput } = step;
  const args = role === "loop-end" ? withCondition(step.args, keys, templates) : step.args;
  return { kind, ref, span, action, args, argsSpan, maskOutput };
}

/** `condition` is an argument, yet like `run_if` it takes exactly one expression. */
function withCondition(args: DictExpression, keys: ActionKeys, templates: TemplateReader): DictExpression {
  const written = nodeUnder(keys.node("args"), "condition");
  const entries = args.entries.map(({ key, value }) => {
    const isCondition = written && key.kind === "literal" && key.value === "condition";
    return { key, value: isCondition ? templates.condition(written, "condition") : value };
  });
  return { ...args, entries };
}
