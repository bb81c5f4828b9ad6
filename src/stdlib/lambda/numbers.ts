import { describeValue } from "../../model/type-faults.ts";
import { Failure } from "../../source/errors.ts";
import { floatOf, type Int, intOf, isInt, toDouble } from "../../value/number.ts";
import { checkItemCount } from "../../value/size.ts";
import { typeNameOf, type Value } from "../../value/value.ts";
import { negate } from "../python/arithmetic.ts";
import { fixedDigits } from "../python/float-digits.ts";
import { asNumber, toInt } from "../python/numbers.ts";
import { stripSpace } from "../python/text.ts";
import { integer, string } from "./signature.ts";
import { spend } from "./steps.ts";

export function absolute(value: Value): Value {
  const number = asNumber(value);
  if (number === undefined) throw new Failure(`\`abs\` does not take ${typeNameOf(value)}`);
  return isInt(number) ? (number < 0 ? negate(number) : number) : floatOf(Math.abs(toDouble(number)));
}

/** To a multiple of ten to the power `zeros`, ties to even. `isMore` tells of a fraction that was cut off. */
function roundWhole(size: bigint, zeros: number, isMore: boolean): bigint {
  checkItemCount(zeros);
  const unit = 10n ** BigInt(zeros);
  const [units, twiceRest] = [size / unit, (size % unit) * 2n];
  const goesUp = twiceRest > unit || (twiceRest === unit && (isMore || units % 2n === 1n));
  return (goesUp ? units + 1n : units) * unit;
}

/** Rounding to more places than this changes no double. */
const MOST_PLACES = 400;

function roundDouble(value: number, places: number): number {
  if (!Number.isFinite(value) || places > MOST_PLACES) return value;
  const size = Math.abs(value);
  const rounded = places >= 0 ? fixedDigits(size, places) : roundWhole(BigInt(Math.trunc(size)), -places, size % 1 > 0);
  return Math.sign(value) * Number(rounded);
}

export function round(value: Value, places: Value = null): Value {
  const number = asNumber(value);
  if (number === undefined) throw new Failure(`\`round\` does not take ${typeNameOf(value)}`);
  const digits = integer(places ?? 0);
  if (!isInt(number)) {
    const rounded = floatOf(roundDouble(toDouble(number), digits));
    return places === null ? toInt(rounded) : rounded;
  }
  if (digits >= 0) return number;
  const sign = number < 0 ? -1n : 1n;
  return intOf(sign * roundWhole(sign * BigInt(number), -digits, false));
}

const PREFIX_BASES: Readonly<Record<string, number>> = { "0b": 2, "0o": 8, "0x": 16 };

/** `int(text, base)`. Base 0 goes by the text's prefix. */
export function intInBase(value: Value, given: number): Int {
  if (given !== 0 && (given < 2 || given > 36)) throw new Failure("a base is 0, or from 2 to 36");
  const text = stripSpace(string(value)).toLowerCase();
  const unsigned = text.replace(/^[+-]/, "");
  const prefixBase = PREFIX_BASES[unsigned.slice(0, 2)];
  const base = given || (prefixBase ?? 10);
  const body = base === prefixBase ? unsigned.slice(2).replace(/^_/, "") : unsigned;
  const digits = Array.from(body.replaceAll("_", ""), (digit) => Number.parseInt(digit, base));
  const hasLeadingZero = given === 0 && base === 10 && /^0.*[1-9]/.test(body);
  if (/^$|^_|__|_$/.test(body) || digits.some(Number.isNaN) || hasLeadingZero) {
    throw new Failure(`cannot make an int in base ${base} of ${describeValue(value)}`);
  }
  // Each digit multiplies all those before it.
  spend(digits.length ** 2 / 1000);
  const size = digits.reduce((total, digit) => total * BigInt(base) + BigInt(digit), 0n);
  return intOf(text.startsWith("-") ? -size : size);
}
