import { Failure } from "../source/errors.ts";
import { suggest } from "../source/suggest.ts";
import type { Value } from "../value/value.ts";
import type { ActionDefinition, ActionParameter } from "./action.ts";
import type { Language } from "./language.ts";
import { Misfit } from "./misfit.ts";
import { rangeFault } from "./type-faults.ts";
import { hasType, type Type } from "./type.ts";

/** The rules for an action's arguments. `check` applies them to literals, and a run to everything. */

export const parameterOf = (action: ActionDefinition, name: string): ActionParameter | undefined =>
  Object.hasOwn(action.params, name) ? action.params[name] : undefined;

export const admitsAnything = ({ type, min, max, refine }: ActionParameter): boolean =>
  type.kind === "any" && min === undefined && max === undefined && !refine;

/** A value as its parameter wants it. Throws a `Failure`. */
export function admitArgument(name: string, given: Value, parameter: ActionParameter, language: Language): Value {
  if (given === null && parameter.default === null) return null;
  const value = fitted(given, parameter.type, parameter, language);
  const fits = (item: Value, type: Type): boolean => fitted(item, type, parameter, language) !== undefined;
  if (value === undefined) throw new Misfit(name, given, parameter.type, fits, language.typeWords);
  const outOfRange = rangeFault(name, value, parameter);
  if (outOfRange) throw outOfRange;
  return parameter.refine ? parameter.refine(value) : value;
}

function fitted(given: Value, type: Type, { exact }: ActionParameter, language: Language): Value | undefined {
  if (hasType(given, type)) return given;
  return exact ? undefined : language.convertArgument(given, type);
}

export function unknownArgument(action: ActionDefinition, name: string): Failure {
  const { hint } = suggest(name, Object.keys(action.params));
  return new Failure(`\`${action.name}\` takes no argument \`${name}\``, { hint });
}

export function missingArgument(action: ActionDefinition, name: string): Failure {
  return new Failure(`\`${action.name}\` needs the argument \`${name}\``, { hint: parameterOf(action, name)?.help });
}
