import { Failure } from "../source/errors.ts";
import { formatCount, MAX_ITEMS } from "../source/limits.ts";
import { Boxed, type Value } from "./value.ts";

/** A float that a bare `number` would misrepresent: a whole one, or one so small that it prints with an exponent. */
export class BoxedFloat extends Boxed {
  readonly typeName = "float";
  readonly value: number;

  constructor(value: number) {
    super();
    this.value = value;
  }

  jsonText(): string {
    return floatText(this.value);
  }

  toString(): string {
    return floatText(this.value);
  }

  override isTruthy(): boolean {
    return this.value !== 0;
  }
}

export type Int = number | bigint;
export type Float = number | BoxedFloat;
export type Numeric = Int | Float;

export const isInt = (value: Value | undefined): value is Int => Number.isInteger(value) || typeof value === "bigint";

export const isFloat = (value: Value | undefined): value is Float =>
  typeof value === "number" ? !Number.isInteger(value) : value instanceof BoxedFloat;

export const isNumeric = (value: Value | undefined): value is Numeric =>
  typeof value === "number" || typeof value === "bigint" || value instanceof BoxedFloat;

export const floatOf = (value: number): Float =>
  Number.isInteger(value) || Math.abs(value) < 1e-4 ? new BoxedFloat(value) : value;

export const intOf = (value: bigint): Int =>
  value >= Number.MIN_SAFE_INTEGER && value <= Number.MAX_SAFE_INTEGER ? Number(value) : value;

/** From decimal digits with an optional sign. */
export function intFromDigits(digits: string): Int {
  if (digits.length < 16) return Number(digits) || 0;
  if (digits.length <= MAX_ITEMS) return intOf(BigInt(digits));
  throw new Failure(`the number has more than the limit of ${formatCount(MAX_ITEMS)} digits`);
}

/** The nearest double; infinite for an int that no double can hold. */
export const toDouble = (value: Numeric): number => (value instanceof BoxedFloat ? value.value : Number(value));

/** The shortest digits that read back, laid out as Python does. */
export function floatText(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size >= 1e16 || size < 1e-4) return value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  return Number.isInteger(value) ? `${value}.0` : String(value);
}
