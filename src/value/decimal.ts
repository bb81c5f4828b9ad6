import { Failure } from "../source/errors.ts";
import { formatCount } from "../source/limits.ts";
import { readJson } from "./json-read.ts";
import { type Int, intFromDigits, isInt } from "./number.ts";
import { Boxed, type Value } from "./value.ts";

/** Past this, one product takes seconds to write out. */
const MAX_DIGITS = 1_000_000;
/** `1e999999999` is short to write. */
const MAX_EXPONENT = 20_000;
const QUOTIENT_PLACES = 18;
const WRITTEN = /^\+?(-?)(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i;
const AS_WE_WRITE_IT = /^-?(?:0|[1-9]\d*)\.\d*[1-9]$/;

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

/** A number as `units` divided by ten to the power of `places`. */
interface Scaled {
  readonly units: bigint;
  readonly places: number;
}

function scaledOf(value: Exact): Scaled {
  if (!(value instanceof Decimal)) return { units: withinLimit(BigInt(value)), places: 0 };
  return { units: BigInt(value.text.replace(".", "")), places: value.text.length - value.text.indexOf(".") - 1 };
}

const tenTo = (power: number): bigint => 10n ** BigInt(power);

const tooLong = (): Failure => new Failure(`the number has more than the limit of ${formatCount(MAX_DIGITS)} digits`);

/** By its bits, as counting its digits is the very thing that would take long. */
function withinLimit(units: bigint): bigint {
  if (BigInt.asIntN(Math.ceil(MAX_DIGITS * Math.log2(10)) + 1, units) === units) return units;
  throw tooLong();
}

const exactFrom = (units: bigint, places: number): Exact =>
  pointed(units < 0n ? "-" : "", String(withinLimit(units < 0n ? -units : units)), places);

/** Puts the point before the last `places` digits or, for negative places, that many zeros after them. */
function pointed(sign: string, digits: string, places: number): Exact {
  const padded = places < 0 ? digits + "0".repeat(-places) : digits.padStart(places + 1, "0");
  const point = padded.length - Math.max(places, 0);
  let end = padded.length;
  while (end > point && padded[end - 1] === "0") end--;
  const whole = padded.slice(0, point).replace(/^0+(?=\d)/, "");
  if (whole.length + end - point > MAX_DIGITS) throw tooLong();
  return end > point ? new Decimal(`${sign}${whole}.${padded.slice(point, end)}`) : intFromDigits(sign + whole);
}

/** Of a number as JSON or YAML writes it, times ten to the power of `shifted`. */
function read(text: string, shifted: number): Exact {
  const [, sign = "", whole = "", fraction = "", exponent = "0"] = WRITTEN.exec(text) ?? [];
  if (Math.abs(Number(exponent)) > MAX_EXPONENT)
    throw new Failure(`the number's exponent is past the limit of ${formatCount(MAX_EXPONENT)}`);
  return pointed(sign, whole + fraction, fraction.length - Number(exponent) - shifted);
}

/** A number as JSON or YAML writes it, exponent and all. Throws a `Failure` for one that is too long. */
export const parseExact = (text: string): Exact =>
  text.length <= MAX_DIGITS && AS_WE_WRITE_IT.test(text) ? new Decimal(text) : read(text, 0);

/** A number, or decimal text such as `-1.50` as a number; undefined for anything else. */
export function exactOf(value: Value | undefined): Exact | undefined {
  if (isExact(value)) return value;
  return typeof value === "string" && /^[-+]?(?:\d+(?:\.\d+)?|\.\d+)$/.test(value) ? parseExact(value) : undefined;
}

export const readExactJson = (text: string): Value => readJson(text, parseExact);

/** Both in units of the finer one's last place. */
function aligned(a: Exact, b: Exact): [a: bigint, b: bigint, places: number] {
  const [left, right] = [scaledOf(a), scaledOf(b)];
  const places = Math.max(left.places, right.places);
  return [left.units * tenTo(places - left.places), right.units * tenTo(places - right.places), places];
}

/** JavaScript's own arithmetic is exact for ints for as long as the result stays safe. An int has no minus zero. */
const quickFor =
  (onInts: (a: number, b: number) => number, onAny: (a: Exact, b: Exact) => Exact) =>
  (a: Exact, b: Exact): Exact => {
    const quick = typeof a === "number" && typeof b === "number" ? onInts(a, b) : Number.NaN;
    return Number.isSafeInteger(quick) ? quick + 0 : onAny(a, b);
  };

const onAligned =
  (combine: (a: bigint, b: bigint) => bigint) =>
  (a: Exact, b: Exact): Exact => {
    const [left, right, places] = aligned(a, b);
    return exactFrom(combine(left, right), places);
  };

function nonZero(divisor: bigint): bigint {
  if (divisor === 0n) throw new Failure("division by zero");
  return divisor;
}

export const add = quickFor(
  (a, b) => a + b,
  onAligned((a, b) => a + b),
);

export const subtract = quickFor(
  (a, b) => a - b,
  onAligned((a, b) => a - b),
);

/** It has the sign of `a`. */
export const remainder = quickFor(
  (a, b) => a % b,
  onAligned((a, b) => a % nonZero(b)),
);

export const multiply = quickFor(
  (a, b) => a * b,
  (a, b) => {
    const [left, right] = [scaledOf(a), scaledOf(b)];
    return exactFrom(left.units * right.units, left.places + right.places);
  },
);

/** Exact if the quotient ends, else cut toward zero at 18 places. */
export function divide(a: Exact, b: Exact): Exact {
  const [dividend, divisor] = aligned(a, b);
  // Each hex digit of the divisor holds at most four factors of two or five, and each factor adds at most one place.
  const enough = 4 * nonZero(divisor).toString(16).length;
  const places = (dividend * tenTo(enough)) % divisor === 0n ? enough : QUOTIENT_PLACES;
  return exactFrom((dividend * tenTo(places)) / divisor, places);
}

/** Negative, zero or positive, as `a` is less than, equal to or greater than `b`. */
export function compare(a: Exact, b: Exact): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  // Rounding to a double never swaps two numbers, though it may make them equal.
  const rough = Math.sign(Number(String(a)) - Number(String(b)));
  if (rough) return rough;
  const [left, right] = aligned(a, b);
  return Number(left > right) - Number(left < right);
}

/** Times ten to the power of `places`, which may be negative: whole tokens to base units, and back. */
export const shift = (value: Exact, places: number): Exact => read(String(value), places);

/** `round` takes halves away from zero. Negative places round to tens, hundreds and so on. */
export function roundTo(value: Exact, places: number, way: "floor" | "ceil" | "round"): Exact {
  const { units, places: own } = scaledOf(value);
  if (own <= places) return value;
  const step = tenTo(own - places);
  const [rest, outward] = [units % step, units < 0n ? -1n : 1n];
  const goesOutward = { floor: rest < 0n, ceil: rest > 0n, round: 2n * rest * outward >= step }[way];
  return exactFrom(units / step + (goesOutward ? outward : 0n), places);
}
