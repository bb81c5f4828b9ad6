import { plainValue } from "../../model/plain-words.ts";
import { t } from "../../model/type.ts";
import { Failure } from "../../source/errors.ts";
import { type Decimal, type Exact, exactOf } from "../../value/decimal.ts";
import type { Value } from "../../value/value.ts";

export const NUMBER = t.union(t.int, t.boxed<Decimal>("decimal"));

/** A number or decimal text. `numberOf` tells whether the text is one. */
export const NUMBER_OR_TEXT = t.union(NUMBER, t.str);

export function numberOf(name: string, value: Value): Exact {
  const number = exactOf(value);
  if (number !== undefined) return number;
  throw new Failure(`\`${name}\` must be a number, not ${plainValue(value)}`);
}

export function wholeNumberOf(name: string, value: Value, min: number, max: number): number {
  const number = numberOf(name, value);
  if (typeof number === "number" && number >= min && number <= max) return number;
  throw new Failure(`\`${name}\` must be a whole number from ${min} to ${max}, not ${plainValue(value)}`);
}
