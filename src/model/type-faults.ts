import { Failure } from "../source/errors.ts";
import { nearest } from "../source/suggest.ts";
import { listNames } from "../source/wording.ts";
import { isNumeric, toDouble } from "../value/number.ts";
import { typeNameOf, type Value } from "../value/value.ts";
import { PLAIN_WORDS, shownScalar, type TypeWords } from "./plain-words.ts";
import { describeType, membersOf, type Type } from "./type.ts";

/** A value in Python's words: its type and, when it is a short scalar, itself. */
export function describeValue(value: Value): string {
  if (value === null) return "None";
  const shown = shownScalar(value);
  return shown ? `${typeNameOf(value)} ${shown}` : typeNameOf(value);
}

export const PYTHON_WORDS: TypeWords = { type: describeType, value: describeValue };

/** Says that `name` was given a value that is not of its type. */
export function typeFault(name: string, value: Value, type: Type, words = PLAIN_WORDS): Failure {
  const [only, ...others] = membersOf(type).filter(({ kind }) => kind !== "none");
  if (only?.kind !== "enum" || others.length > 0) {
    return new Failure(`\`${name}\` must be ${words.type(type)}, not ${words.value(value)}`);
  }
  const near = typeof value === "string" ? nearest(value, only.members) : undefined;
  const message = `\`${name}\` must be ${listNames(only.members, "or")}, not ${words.value(value)}`;
  return new Failure(message, { hint: near && `did you mean \`${near}\`?` });
}

export function rangeFault(name: string, value: Value, range: { min?: number; max?: number }): Failure | undefined {
  const { min, max } = range;
  if (!isNumeric(value) || (min === undefined && max === undefined)) return undefined;
  if (toDouble(value) >= (min ?? -Infinity) && toDouble(value) <= (max ?? Infinity)) return undefined;
  const wanted = max === undefined ? `at least ${min}` : min === undefined ? `at most ${max}` : `from ${min} to ${max}`;
  return new Failure(`\`${name}\` must be ${wanted}, not ${String(value)}`);
}
