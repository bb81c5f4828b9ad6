import { Failure } from "../../source/errors.ts";
import { floatOf, type Int, intOf, isInt, type Numeric } from "../../value/number.ts";
import { checkItemCount, checkTextLength } from "../../value/size.ts";
import { isList, type List, typeNameOf, type Value } from "../../value/value.ts";
import { asNumber, doubleOf } from "./numbers.ts";
import { printf } from "./printf.ts";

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
const moduloNumbers = onNumbers(
  (a, b) => {
    const rest = a % nonZero(b);
    if (rest === 0) return b < 0 ? -0 : 0;
    return rest < 0 === b < 0 ? rest : rest + b;
  },
  (a, b) => ((a % nonZero(b)) + b) % b,
);

const floorDivideNumbers = onNumbers(
  (a, b) => {
    // `a / b` may round up to a whole number that the true quotient does not reach.
    const rest = a % nonZero(b);
    const quotient = Math.round((a - rest) / b) - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
    return quotient || (a / b < 0 || Object.is(a / b, -0) ? -0 : quotient + 0);
  },
  (a, b) => a / nonZero(b) - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n),
);

function nonZero<T extends number | bigint>(divisor: T): T {
  if (Number(divisor) === 0) throw new Failure("division by zero");
  return divisor;
}

function refuse(operator: string, ...operands: Value[]): never {
  const types = operands.map(typeNameOf);
  const mixesText = operator === "+" && types.includes("str");
  throw new Failure(`\`${operator}\` does not take ${types.join(" and ")}`, {
    hint: mixesText ? "convert one side with `str()` or `int()`" : undefined,
  });
}

export function add(a: Value, b: Value): Value {
  if (typeof a === "string" && typeof b === "string") {
    checkTextLength(a.length + b.length);
    return a + b;
  }
  if (!isList(a) || !isList(b)) return addNumbers(a, b) ?? refuse("+", a, b);
  checkItemCount(a.length + b.length);
  return [...a, ...b];
}

export const subtract = (a: Value, b: Value): Value => subtractNumbers(a, b) ?? refuse("-", a, b);

export const multiply = (a: Value, b: Value): Value =>
  multiplyNumbers(a, b) ?? repeat(a, b) ?? repeat(b, a) ?? refuse("*", a, b);

function repeat(sequence: Value, count: Value): string | List | undefined {
  const times = asNumber(count);
  if (!isInt(times) || (typeof sequence !== "string" && !isList(sequence))) return undefined;
  const copies = sequence.length === 0 ? 0 : Math.max(Number(times), 0);
  checkItemCount(sequence.length * copies);
  if (typeof sequence === "string") return sequence.repeat(copies);
  return Array.from({ length: sequence.length * copies }, (_, index) => sequence[index % sequence.length] ?? null);
}

export function divide(a: Value, b: Value): Value {
  const [x, y] = [asNumber(a), asNumber(b)];
  if (x === undefined || y === undefined) return refuse("/", a, b);
  const needsExactness = isInt(x) && isInt(y) && (typeof x === "bigint" || typeof y === "bigint");
  return floatOf(needsExactness ? divideExactly(x, y) : doubleOf(x) / nonZero(doubleOf(y)));
}

/** Rounds once. Making doubles of two large ints first would round three times. */
function divideExactly(a: Int, b: Int): number {
  const sizeOf = (value: Int): bigint => (value < 0 ? -BigInt(value) : BigInt(value));
  const [dividend, divisor] = [sizeOf(a), nonZero(sizeOf(b))];
  const shift = 64 - (dividend.toString(2).length - divisor.toString(2).length);
  const [top, bottom] = shift > 0 ? [dividend << BigInt(shift), divisor] : [dividend, divisor << BigInt(-shift)];
  // A last bit that says "and something more" keeps a near tie from rounding as a tie.
  const quotient = (top / bottom) | (top % bottom === 0n ? 0n : 1n);
  const half = Math.trunc(shift / 2);
  const size = Number(quotient) * 2 ** -half * 2 ** (half - shift);
  if (!Number.isFinite(size)) throw new Failure("the quotient is too large to be a float");
  return a < 0 === b < 0 ? size : -size;
}

export const modulo = (a: Value, b: Value): Value =>
  typeof a === "string" ? printf(a, b) : (moduloNumbers(a, b) ?? refuse("%", a, b));

/** Python's `//`. */
export const floorDivide = (a: Value, b: Value): Value => floorDivideNumbers(a, b) ?? refuse("//", a, b);

/** Python's `**`, less complex results. */
export function power(a: Value, b: Value): Numeric {
  const [base, exponent] = [asNumber(a), asNumber(b)];
  if (base === undefined || exponent === undefined) return refuse("**", a, b);
  if (!isInt(base) || !isInt(exponent) || exponent < 0) return floatOf(floatPower(doubleOf(base), doubleOf(exponent)));
  const size = Math.abs(Number(base));
  if (size <= 1) return exponent === 0 ? 1 : BigInt(exponent) % 2n === 0n ? size : base;
  checkItemCount((Number.isFinite(size) ? Math.log10(size) : digitsOf(BigInt(base))) * Number(exponent));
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

export const negate = (value: Value): Value => multiplyNumbers(value, -1) ?? refuse("-", value);

export const affirm = (value: Value): Value => asNumber(value) ?? refuse("+", value);
