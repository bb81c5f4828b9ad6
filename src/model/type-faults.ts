import { Failure } from "../source/errors.ts";
import { nearest } from "../source/suggest.ts";
import { listNames, shorten } from "../source/wording.ts";
import { writeJson } from "../value/json-write.ts";
import { isNumeric, toDouble } from "../value/number.ts";
import { typeNameOf, type Value } from "../value/value.ts";
import { childrenOf } from "../value/walk.ts";
import { describeType, membersOf, type Type } from "./type.ts";

/** Longer values are named by their type alone: cutting one short could leave part of a secret unmasked. */
const LONGEST_SHOWN = 60;

/** A value, for a message: its type and, when it is a short scalar, itself. */
export function describeValue(value: Value): string {
  if (value === null) return "None";
  const text = childrenOf(value) ? undefined : writeJson(value);
  return text && shorten(text, LONGEST_SHOWN) === text ? `${typeNameOf(value)} ${text}` : typeNameOf(value);
}

/** Says that `name` was given a value that is not of its type. */
export function typeFault(name: string, value: Value, type: Type): Failure {
  const [only, ...others] = membersOf(type).filter(({ kind }) => kind !== "none");
  if (only?.kind !== "enum" || others.length > 0) {
    return new Failure(`\`${name}\` must be ${describeType(type)}, not ${describeValue(value)}`);
  }
  const near = typeof value === "string" ? nearest(value, only.members) : undefined;
  const message = `\`${name}\` must be ${listNames(only.members, "or")}, not ${describeValue(value)}`;
  return new Failure(message, { hint: near && `did you mean \`${near}\`?` });
}

export function rangeFault(name: string, value: Value, range: { min?: number; max?: number }): Failure | undefined {
  const { min, max } = range;
  if (!isNumeric(value) || (min === undefined && max === undefined)) return undefined;
  if (toDouble(value) >= (min ?? -Infinity) && toDouble(value) <= (max ?? Infinity)) return undefined;
  const wanted = max === undefined ? `at least ${min}` : min === undefined ? `at most ${max}` : `from ${min} to ${max}`;
  return new Failure(`\`${name}\` must be ${wanted}, not ${String(value)}`);
}
