import type { ActionDefinition } from "../model/action.ts";
import { admitArgument, missingArgument, parameterOf, unknownArgument } from "../model/arguments.ts";
import { entryOf } from "../model/expression.ts";
import { type DictEntry, ItemFault, placeIn } from "../model/misfit.ts";
import type { Invocation } from "../model/step.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import { nearest, suggest } from "../source/suggest.ts";
import { listNames } from "../source/wording.ts";
import type { CheckContext } from "./context.ts";

/** The action exists, and takes these arguments. */
export function checkInvocation(invocation: Invocation, context: CheckContext): void {
  const { language, diagnostics } = context;
  const { text: name, span } = invocation.action;
  // The front end has reported an action with no name.
  if (name === "") return;
  const action = language.actions.get(name);
  if (!action) {
    const advice = suggest(name, language.actions.keys());
    return diagnostics.report("unknown-action", span, `no action is named \`${name}\``, advice);
  }
  if (action.unavailable)
    diagnostics.report("unavailable-action", span, action.unavailable.message, action.unavailable);
  if (action.remark) diagnostics.report(action.remark.code, span, action.remark.message, action.remark);
  checkArguments(action, invocation, context);
  checkCombination(action, invocation, context);
}

function checkArguments(action: ActionDefinition, { args, argsSpan }: Invocation, context: CheckContext): void {
  const given = new Set<string | undefined>();
  for (const { key, value } of args.entries) {
    if (key.kind !== "literal") continue;
    const name = String(key.value);
    if (parameterOf(action, name)) {
      given.add(name);
      checkArgument(action, name, { key, value }, context);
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

/** Arguments that need or exclude each other. One that is computed may turn out null, so it excludes none. */
function checkCombination(action: ActionDefinition, { args, argsSpan }: Invocation, context: CheckContext): void {
  const { diagnostics, knownValue } = context;
  const isSet = (name: string): boolean => {
    const written = entryOf(args, name);
    return (
      written !== undefined &&
      (written.kind === "list" || written.kind === "dict" || (knownValue(written) ?? null) !== null)
    );
  };
  const parameters = args.entries.map(({ key }) =>
    key.kind === "literal" ? parameterOf(action, String(key.value)) : undefined,
  );
  for (const [index, { key }] of args.entries.entries()) {
    const [name, rival] = [String(knownValue(key)), parameters[index]?.excludes?.find(isSet)];
    if (rival && isSet(name))
      diagnostics.report("conflict", key.span, `\`${name}\` cannot go together with \`${rival}\``);
  }
  const { needsOneOf } = action;
  // An argument that is not known may be one of them, misspelt.
  if (!needsOneOf || parameters.includes(undefined)) return;
  const values = needsOneOf.flatMap((name) => entryOf(args, name) ?? []).map((written) => knownValue(written));
  if (values.every((value) => value === null || value === ""))
    diagnostics.report("missing-argument", argsSpan, `\`${action.name}\` needs ${listNames(needsOneOf, "or")}`);
}

function checkArgument(action: ActionDefinition, name: string, argument: DictEntry, context: CheckContext): void {
  const written = argument.value;
  const [parameter, known] = [parameterOf(action, name), context.knownValue(written)];
  if (!parameter || known === undefined) return;
  const value = tryOrFailure(() => admitArgument(name, known, parameter, context.language));
  if (value instanceof ItemFault)
    return context.diagnostics.report("bad-value", placeIn(argument, value.route), value.message, value);
  if (value instanceof Failure) {
    const { within } = value;
    const exact = within && written.kind === "literal" ? written.mapped?.spanOf(within.start, within.end) : undefined;
    return context.diagnostics.report("bad-value", exact ?? written.span, value.message, value);
  }
  const warning = value === null ? undefined : parameter.lint?.(value);
  if (warning) context.diagnostics.report(warning.code, written.span, warning.message, warning);
}
