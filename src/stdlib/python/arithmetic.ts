import { Failure } from "../../source/errors.ts";
import { Meter } from "../../value/meter.ts";
import { floatOf, intOf, isInt, type Numeric } from "../../value/number.ts";
import { checkItemCount, checkTextLength } from "../../value/size.ts";
import { isList, type List, typeNameOf, type Value } from "../../value/value.ts";
import { floatQuotient, floorQuotient, floorRemainder, nonZero } from "./exact.ts";
import { asNumber, doubleOf } from "./numbers.ts";
import { printf } from "./printf.ts";
import {
  addTimes,
  divideDuration,
  floorDivideDuration,
  moduloDurations,
  multiplyDuration,
  subtractTimes,
} from "./time/arithmetic.ts";
import { Duration, TimeValue } from "./time/values.ts";

type Arithmetic = (a: Value, b: Value) => Numeric | undefined;

/** One operation on numbers: exact for two ints, and a float otherwise. Undefined when an operand is no number. */
function onNumbers(doubles: (a: number, b: number) => number, exact: (a: bigint, b: bigint) => bigint): Arithmetic {
  return (a, b) => {
    const x = asNumber(a);
    const y = asNumber(b);
    if (x === undefined || y === undefined) return undefined;
    if (!isInt(x) || !isInt(y)) return floatOf(doubles(doubleOf(x), doubleOf(y)));
    const quick = typeof x === "number" && typeof y === "number" ? doubles(x, y) : Infinity;
    // An int has no minus zero.
    return Number.isSafeInteger(quick) ? quick + 0 : intOf(exact(BigInt(x), BigInt(y)));
  };
}

const digitsOf = (value: bigint): number => value.toString(16).length * Math.log10(16);

const addNumbers = onNumbers(
  (a, b) => a + b,
  (a, b) => a + b,
);
const subtractNumbers = onNumbers(
  (a, b) => a - b,
  (a, b) => a - b,
);
const multiplyNumbers = onNumbers(
  (a, b) => a * b,
  (a, b) => {
    checkItemCount(digitsOf(a) + digitsOf(b));
    return a * b;
  },
);
/** The result has the divisor's sign. */
const moduloNumbers = onNumbers((a, b) => {
  const rest = a % nonZero(b);
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 === b < 0 ? rest : rest + b;
}, floorRemainder);

const floorDivideNumbers = onNumbers((a, b) => {
  // `a / b` may round up to a whole number that the true quotient does not reach.
  const rest = a % nonZero(b);
  const quotient = Math.round((a - rest) / b) - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
  return quotient === 0 ? Math.trunc(a / b) : quotient;
}, floorQuotient);

function refuse(operator: string, ...operands: Value[]): never {
  const types = operands.map(typeNameOf);
  throw new Failure(`\`${operator}\` does not take ${types.join(" and ")}`, { hint: wayOut(operator, operands) });
}

function wayOut(operator: string, operands: readonly Value[]): string | undefined {
  if (!operands.some((each) => typeof each === "string")) return undefined;
  if (operands.some((each) => each instanceof TimeValue)) return "read the text with `FN.to_datetime()`";
  return operator === "+" ? "convert one side with `str()` or `int()`" : undefined;
}

export function add(a: Value, b: Value): Value {
  if (typeof a === "string" && typeof b === "string") {
    checkTextLength(a.length + b.length);
    return a + b;
  }
  if (!isList(a) || !isList(b)) return addNumbers(a, b) ?? addTimes(a, b) ?? refuse("+", a, b);
  checkItemCount(a.length + b.length);
  return [...a, ...b];
}

export const subtract = (a: Value, b: Value): Value =>
  subtractNumbers(a, b) ?? subtractTimes(a, b) ?? refuse("-", a, b);

export const multiply = (a: Value, b: Value): Value =>
  multiplyNumbers(a, b) ??
  repeat(a, b) ??
  repeat(b, a) ??
  multiplyDuration(a, b) ??
  multiplyDuration(b, a) ??
  refuse("*", a, b);

function repeat(sequence: Value, count: Value): string | List | undefined {
  const times = asNumber(count);
  if (!isInt(times) || (typeof sequence !== "string" && !isList(sequence))) return undefined;
  const copies = sequence.length === 0 ? 0 : Math.max(Number(times), 0);
  if (isList(sequence)) checkItemCount(sequence.length * copies);
  new Meter().add(sequence, copies);
  if (typeof sequence === "string") return sequence.repeat(copies);
  const items: Value[] = [];
  for (let copy = 0; copy < copies; copy++) for (const item of sequence) items.push(item);
  return items;
}

export function divide(a: Value, b: Value): Value {
  const [x, y] = [asNumber(a), asNumber(b)];
  if (x === undefined || y === undefined) return divideDuration(a, b) ?? refuse("/", a, b);
  const needsExactness = isInt(x) && isInt(y) && (typeof x === "bigint" || typeof y === "bigint");
  return floatOf(needsExactness ? floatQuotient(BigInt(x), BigInt(y)) : doubleOf(x) / nonZero(doubleOf(y)));
}

export const modulo = (a: Value, b: Value): Value =>
  typeof a === "string" ? printf(a, b) : (moduloNumbers(a, b) ?? moduloDurations(a, b) ?? refuse("%", a, b));

/** Python's `//`. */
export const floorDivide = (a: Value, b: Value): Value =>
  floorDivideNumbers(a, b) ?? floorDivideDuration(a, b) ?? refuse("//", a, b);

/** Python's `**`, less complex results. */
export function power(a: Value, b: Value): Numeric {
  const [base, exponent] = [asNumber(a), asNumber(b)];
  if (base === undefined || exponent === undefined) return refuse("**", a, b);
  if (!isInt(base) || !isInt(exponent) || exponent < 0) return floatOf(floatPower(doubleOf(base), doubleOf(exponent)));
  const size = Math.abs(Number(base));
  if (size <= 1) return exponent === 0 ? 1 : BigInt(exponent) % 2n === 0n ? size : base;
  const digitsEach = Number.isFinite(size) ? Math.log10(size) : digitsOf(BigInt(base));
  checkItemCount(Math.floor(digitsEach * Number(exponent)) + 1);
  return intOf(BigInt(base) ** BigInt(exponent));
}

function floatPower(base: number, exponent: number): number {
  // JavaScript gives NaN for these.
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  const result = base ** exponent;
  if (Number.isFinite(result) || !Number.isFinite(base) || !Number.isFinite(exponent)) return result;
  if (base === 0) throw new Failure("zero cannot be raised to a negative power");
  throw new Failure(Number.isNaN(result) ? "the power is a complex number" : "the power is too large to be a float");
}

export const negate = (value: Value): Value =>
  multiplyNumbers(value, -1) ?? multiplyDuration(value, -1) ?? refuse("-", value);

export const affirm = (value: Value): Value =>
  value instanceof Duration ? value : (asNumber(value) ?? refuse("+", value));
