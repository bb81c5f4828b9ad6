import { Decimal as Arithmetic } from "decimal.js";
import { Failure } from "../source/errors.ts";
import { formatCount } from "../source/limits.ts";
import { readJson } from "./json-read.ts";
import { type Int, intFromDigits, isInt } from "./number.ts";
import { Boxed, type Value } from "./value.ts";

/** Multiplying takes quadratic time, and `1e999999999` is short to write. */
const MAX_DIGITS = 20_000;
const QUOTIENT_PLACES = 18;
const AS_WE_WRITE_IT = /^-?(?:0|[1-9]\d*)\.\d*[1-9]$/;

/** With this precision no sum or product is ever rounded. Its `div` would never end, so `divide` does without it. */
const Unrounded = Arithmetic.clone({ precision: 1e9, modulo: Arithmetic.ROUND_DOWN });

/** An exact number that is not whole. Build one with `parseExact` or `shift`. */
export class Decimal extends Boxed {
  readonly typeName = "decimal";
  /** Every digit, with no exponent and no trailing zero. */
  readonly text: string;

  constructor(text: string) {
    super();
    this.text = text;
  }

  jsonText(): string {
    return this.text;
  }

  toString(): string {
    return this.text;
  }

  override isQuoted(): boolean {
    return false;
  }
}

/** A number that has lost no digit. A whole one is always an `Int`, and `String` gives the digits of either. */
export type Exact = Int | Decimal;

export const isExact = (value: Value | undefined): value is Exact => isInt(value) || value instanceof Decimal;

const widen = (value: Exact): Arithmetic => new Unrounded(String(value));

const tooLong = (): Failure => new Failure(`the number has more than the limit of ${formatCount(MAX_DIGITS)} digits`);

function narrow(value: Arithmetic): Exact {
  if (!value.isFinite() || Math.max(value.e, 0) + value.decimalPlaces() >= MAX_DIGITS) throw tooLong();
  return value.isInteger() ? intFromDigits(value.toFixed()) : new Decimal(value.toFixed());
}

/** A number as JSON or YAML writes it, exponent and all. Throws a `Failure` for one that is too long. */
export function parseExact(text: string): Exact {
  if (text.length < MAX_DIGITS && AS_WE_WRITE_IT.test(text)) return new Decimal(text);
  // The package would read a tiny one as zero.
  if (/e[-+]?0*[1-9]\d{9}/i.test(text)) throw tooLong();
  return narrow(new Unrounded(text));
}

/** A number, or decimal text such as `-1.50` as a number; undefined for anything else. */
export function exactOf(value: Value | undefined): Exact | undefined {
  if (isExact(value)) return value;
  return typeof value === "string" && /^[-+]?(?:\d+(?:\.\d+)?|\.\d+)$/.test(value) ? parseExact(value) : undefined;
}

export const readExactJson = (text: string): Value => readJson(text, parseExact);

/** JavaScript's own arithmetic is exact for ints for as long as the result stays safe. An int has no minus zero. */
const quickFor =
  (onInts: (a: number, b: number) => number, onAny: (a: Exact, b: Exact) => Arithmetic) =>
  (a: Exact, b: Exact): Exact => {
    const quick = typeof a === "number" && typeof b === "number" ? onInts(a, b) : Number.NaN;
    return Number.isSafeInteger(quick) ? quick + 0 : narrow(onAny(a, b));
  };

export const add = quickFor(
  (a, b) => a + b,
  (a, b) => widen(a).plus(widen(b)),
);

export const subtract = quickFor(
  (a, b) => a - b,
  (a, b) => widen(a).minus(widen(b)),
);

export const multiply = quickFor(
  (a, b) => a * b,
  (a, b) => widen(a).times(widen(b)),
);

function divisorOf(value: Exact): Arithmetic {
  if (value === 0) throw new Failure("division by zero");
  return widen(value);
}

/** It has the sign of `a`. */
export const remainder = quickFor(
  (a, b) => a % b,
  (a, b) => widen(a).mod(divisorOf(b)),
);

/** Exact if the quotient ends, else cut toward zero at 18 places. */
export function divide(a: Exact, b: Exact): Exact {
  const [dividend, divisor] = [widen(a), divisorOf(b)];
  const cutAt = (places: number): Arithmetic => dividend.times(`1e${places}`).divToInt(divisor).times(`1e-${places}`);
  // Each digit of the divisor holds fewer than four factors of two or five, and each factor adds at most one place.
  const whole = cutAt(dividend.decimalPlaces() + 4 * divisor.precision(true));
  return narrow(whole.times(divisor).equals(dividend) ? whole : cutAt(QUOTIENT_PLACES));
}

/** Negative, zero or positive, as `a` is less than, equal to or greater than `b`. */
export function compare(a: Exact, b: Exact): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  // Rounding to a double never swaps two numbers, though it may make them equal.
  return Math.sign(Number(String(a)) - Number(String(b))) || widen(a).comparedTo(widen(b));
}

/** Times ten to the power of `places`, which may be negative: whole tokens to base units, and back. */
export const shift = (value: Exact, places: number): Exact => narrow(widen(value).times(`1e${places}`));

const ROUNDINGS = { floor: Arithmetic.ROUND_FLOOR, ceil: Arithmetic.ROUND_CEIL, round: Arithmetic.ROUND_HALF_UP };

/** `round` takes halves away from zero. Negative places round to tens, hundreds and so on. */
export const roundTo = (value: Exact, places: number, way: keyof typeof ROUNDINGS): Exact =>
  narrow(widen(value).times(`1e${places}`).toDecimalPlaces(0, ROUNDINGS[way]).times(`1e${-places}`));
