import type { ActionDefinition } from "../model/action.ts";
import { admitArgument, missingArgument, parameterOf, unknownArgument } from "../model/arguments.ts";
import type { Expression } from "../model/expression.ts";
import type { Invocation } from "../model/step.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import { nearest, suggest } from "../source/suggest.ts";
import type { CheckContext } from "./context.ts";

/** The action exists, and takes these arguments. */
export function checkInvocation(invocation: Invocation, context: CheckContext): void {
  const { language, diagnostics } = context;
  const { text: name, span } = invocation.action;
  // The front end has reported an action with no name.
  if (name === "") return;
  const action = language.actions.get(name);
  if (!action) {
    return diagnostics.report(
      "unknown-action",
      span,
      `no action is named \`${name}\``,
      suggest(name, language.actions.keys()),
    );
  }
  if (action.unavailable)
    diagnostics.report("unavailable-action", span, action.unavailable.message, action.unavailable);
  if (action.remark) diagnostics.report(action.remark.code, span, action.remark.message, action.remark);
  checkArguments(action, invocation, context);
}

function checkArguments(action: ActionDefinition, { args, argsSpan }: Invocation, context: CheckContext): void {
  const given = new Set<string | undefined>();
  for (const { key, value } of args.entries) {
    if (key.kind !== "literal") continue;
    const name = String(key.value);
    if (parameterOf(action, name)) {
      given.add(name);
      checkArgument(action, name, value, context);
      continue;
    }
    if (action.open) continue;
    // A misspelt argument is one fault, not also a missing one.
    const replacement = nearest(name, Object.keys(action.params));
    given.add(replacement);
    const { message, hint } = unknownArgument(action, name);
    context.diagnostics.report("unknown-argument", key.span, message, { hint, replacement });
  }
  if (args.entries.some(({ key }) => key.kind !== "literal")) return;
  for (const [name, parameter] of Object.entries(action.params)) {
    if (parameter.default !== undefined || given.has(name)) continue;
    const fault = missingArgument(action, name);
    context.diagnostics.report("missing-argument", argsSpan, fault.message, fault);
  }
}

function checkArgument(action: ActionDefinition, name: string, written: Expression, context: CheckContext): void {
  const [parameter, known] = [parameterOf(action, name), context.knownValue(written)];
  if (!parameter || known === undefined) return;
  const value = tryOrFailure(() => admitArgument(name, known, parameter, context.language));
  if (value instanceof Failure) {
    const { within } = value;
    const exact = within && written.kind === "literal" ? written.mapped?.spanOf(within.start, within.end) : undefined;
    return context.diagnostics.report("bad-value", exact ?? written.span, value.message, value);
  }
  const warning = value === null ? undefined : parameter.lint?.(value);
  if (warning) context.diagnostics.report(warning.code, written.span, warning.message, warning);
}
