import { describeValue } from "../../model/type-faults.ts";
import { Failure } from "../../source/errors.ts";
import {
  type Float,
  floatOf,
  type Int,
  intFromDigits,
  intOf,
  isInt,
  isNumeric,
  type Numeric,
  toDouble,
} from "../../value/number.ts";
import type { Value } from "../../value/value.ts";
import { stripSpace } from "./text.ts";

/** A number, with a bool as 0 or 1; undefined for anything else. */
export const asNumber = (value: Value): Numeric | undefined =>
  typeof value === "boolean" ? Number(value) : isNumeric(value) ? value : undefined;

/** The double for a number that meets a float. */
export function doubleOf(value: Numeric): number {
  const double = toDouble(value);
  if (typeof value === "bigint" && !Number.isFinite(double)) throw new Failure("the int is too large to be a float");
  return double;
}

const DIGITS = String.raw`\d+(?:_\d+)*`;
const INT_TEXT = new RegExp(`^[+-]?${DIGITS}$`);
const FLOAT_TEXT = new RegExp(`^[+-]?(?:${DIGITS}(?:\\.(?:${DIGITS})?)?|\\.${DIGITS})(?:e[+-]?${DIGITS})?$`, "i");

/** Python reads the decimal digits of every script. Unicode keeps each script's ten together and in order. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let first = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first--;
  return String((code - first) % 10);
}

const numberText = (text: string): string => stripSpace(text).replaceAll(/[\p{Nd}--[0-9]]/gv, asciiDigit);

export function parseInt(text: string): Int | undefined {
  const bare = numberText(text);
  return INT_TEXT.test(bare) ? intFromDigits(bare.replaceAll("_", "")) : undefined;
}

export function parseFloat(text: string): Float | undefined {
  const bare = numberText(text);
  if (FLOAT_TEXT.test(bare)) return floatOf(Number(bare.replaceAll("_", "")));
  if (/^[+-]?inf(?:inity)?$/i.test(bare)) return bare.startsWith("-") ? -Infinity : Infinity;
  return /^[+-]?nan$/i.test(bare) ? Number.NaN : undefined;
}

/** Python's `int`. */
export function toInt(value: Value): Int {
  const number = typeof value === "string" ? parseInt(value) : asNumber(value);
  if (isInt(number)) return number;
  const double = number === undefined ? Number.NaN : toDouble(number);
  if (Number.isFinite(double)) return intOf(BigInt(Math.trunc(double)));
  throw new Failure(`cannot make an int of ${describeValue(value)}`);
}

/** Python's `float`. */
export function toFloat(value: Value): Float {
  const number = typeof value === "string" ? parseFloat(value) : asNumber(value);
  if (number === undefined) throw new Failure(`cannot make a float of ${describeValue(value)}`);
  return floatOf(doubleOf(number));
}
