import { Failure } from "../../source/errors.ts";

/** Arithmetic that rounds once, or not at all. */

export const absolute = (value: bigint): bigint => (value < 0n ? -value : value);

export function nonZero<T extends number | bigint>(divisor: T): T {
  if (divisor === 0 || divisor === 0n) throw new Failure("division by zero");
  return divisor;
}

/** A finite double's exact value. */
export function fractionOf(double: number): [top: bigint, bottom: bigint] {
  let [whole, halvings] = [double, 0n];
  for (; !Number.isInteger(whole); halvings++) whole *= 2;
  return [BigInt(whole), 1n << halvings];
}

/** The remainder with the divisor's sign. */
export const floorRemainder = (a: bigint, b: bigint): bigint => ((a % nonZero(b)) + b) % b;

export const floorQuotient = (a: bigint, b: bigint): bigint =>
  a >= 0n && b > 0n ? a / b : (a - floorRemainder(a, b)) / b;

/** The nearest whole quotient, ties to even. */
export function roundedQuotient(a: bigint, b: bigint): bigint {
  const quotient = floorQuotient(a, b);
  const excess = absolute(floorRemainder(a, b)) * 2n - absolute(b);
  return excess > 0n || (excess === 0n && quotient % 2n !== 0n) ? quotient + 1n : quotient;
}

/** The nearest double. Making doubles of two large ints first would round three times. */
export function floatQuotient(a: bigint, b: bigint): number {
  const [dividend, divisor] = [absolute(a), nonZero(absolute(b))];
  const shift = 64 - (dividend.toString(2).length - divisor.toString(2).length);
  const [top, bottom] = shift > 0 ? [dividend << BigInt(shift), divisor] : [dividend, divisor << BigInt(-shift)];
  // A last bit that says "and something more" keeps a near tie from rounding as a tie.
  const quotient = (top / bottom) | (top % bottom === 0n ? 0n : 1n);
  const half = Math.trunc(shift / 2);
  const size = Number(quotient) * 2 ** -half * 2 ** (half - shift);
  if (!Number.isFinite(size)) throw new Failure("the quotient is too large to be a float");
  return a < 0n === b < 0n ? size : -size;
}
