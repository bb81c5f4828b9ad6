import type { ActionDefinition, Arguments, SecretNeed } from "../../../model/action.ts";
import {
  admitArgument,
  admitsAnything,
  missingArgument,
  parameterOf,
  unknownArgument,
} from "../../../model/arguments.ts";
import { type DictExpression, entryOf, partsOf } from "../../../model/expression.ts";
import type { Language } from "../../../model/language.ts";
import { keyOf } from "../../../model/path.ts";
import type { Invocation } from "../../../model/step.ts";
import { Failure } from "../../../source/errors.ts";
import { dictEntries, isDict, isPlainKey } from "../../../value/dict.ts";
import { jsonKey } from "../../../value/json-write.ts";
import { findUnknown } from "../../../value/unknown.ts";
import type { Value } from "../../../value/value.ts";
import { compileExpression } from "../../expression/compile.ts";
import type { ExpressionContext } from "../../expression/evaluator.ts";
import type { Frame } from "../../frame.ts";
import type { StepContext } from "../runner.ts";

/** Evaluates the arguments that a step gives, and holds each to its parameter. Defaults are not filled in. */
export function compileArguments(
  { args }: Invocation,
  action: ActionDefinition,
  { language, template }: StepContext,
): (frame: Frame) => Arguments {
  const needs = [...(action.secrets ?? []), ...(template?.secrets ?? [])];
  const context: ExpressionContext = { language, requiresSecret: (name, key) => isRequiredSecret(needs, name, key) };
  // An unset secret fails the step even on a side of `||` that is never evaluated.
  const secrets = partsOf(args)
    .filter((part) => part.kind === "read" && part.root === "secrets" && keyOf(part.path[0]))
    .map((read) => compileExpression(read, context));
  const admissionOf = (name: string): Admission => compileAdmission(name, args, action, language);
  const named = args.entries.flatMap(({ key, value }) =>
    key.kind === "literal" && isPlainKey(key.value)
      ? { name: key.value, evaluate: compileExpression(value, context), admit: admissionOf(key.value) }
      : [],
  );
  const evaluateAll = named.length < args.entries.length ? compileExpression(args, context) : undefined;
  return (frame) => {
    for (const secret of secrets) secret(frame);
    if (evaluateAll) {
      const all = evaluateAll(frame);
      if (!isDict(all)) return { "<unknown>": all };
      return Object.fromEntries(
        dictEntries(all).map(([key, value]) => [jsonKey(key), admissionOf(jsonKey(key))(value, frame)]),
      );
    }
    const given: Record<string, Value> = {};
    for (const { name, evaluate, admit } of named) given[name] = admit(evaluate(frame), frame);
    return given;
  };
}

type Admission = (value: Value, frame: Frame) => Value;

/** Holds one argument to its parameter. */
export function compileAdmission(
  name: string,
  args: DictExpression,
  action: ActionDefinition,
  language: Language,
): Admission {
  const parameter = parameterOf(action, name);
  if (!parameter) {
    return (value) => {
      if (action.open) return value;
      throw unknownArgument(action, name);
    };
  }
  if (admitsAnything(parameter)) return (value) => value;
  return (value, frame) => {
    if (frame.run.givesUnknowns && findUnknown(value)) return value;
    try {
      return admitArgument(name, value, parameter, language);
    } catch (error) {
      if (error instanceof Failure) error.span ??= entryOf(args, name)?.span;
      throw error;
    }
  };
}

export function isRequiredSecret(needs: readonly SecretNeed[], name: string, key: string | undefined): boolean {
  const excuses = (need: SecretNeed): unknown => need.optional || need.optionalKeys?.includes(key ?? "");
  return !name.endsWith("_oauth") && !needs.some((need) => need.name === name && excuses(need));
}

/** Fills in the defaults, and refuses a call that lacks a required argument. */
export function compileDefaults(action: ActionDefinition): (given: Arguments) => Arguments {
  const params = Object.entries(action.params);
  const required = params.flatMap(([name, parameter]) => (parameter.default === undefined ? name : []));
  const defaults = Object.fromEntries(
    params.flatMap(([name, { default: value }]) => (value === undefined ? [] : [[name, value]])),
  );
  const hasDefaults = required.length < params.length;
  return (given) => {
    for (const name of required)
      if (given[name] === undefined && !findUnknown(given)) throw missingArgument(action, name);
    return hasDefaults ? { ...defaults, ...given } : given;
  };
}
