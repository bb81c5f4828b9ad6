import { Failure } from "../../source/errors.ts";
import { type Dict, dictEntries, dictGet, dictSize, isDict } from "../../value/dict.ts";
import { BoxedFloat } from "../../value/number.ts";
import { Boxed, isList, type List, typeNameOf, type Value } from "../../value/value.ts";
import { areSameTime, timeBetween } from "./time/arithmetic.ts";
import { TimeValue } from "./time/values.ts";

/** Truth, equality and order, as Python has them. */

export function isTruthy(value: Value): boolean {
  if (typeof value !== "object") return Boolean(value) || Number.isNaN(value);
  if (value === null) return false;
  if (value instanceof Boxed) return value.isTruthy();
  return isList(value) ? value.length > 0 : dictSize(value) > 0;
}

/** JavaScript compares a `number` with a `bigint` exactly, so nothing need be converted. */
function magnitudeOf(value: Value): number | bigint | undefined {
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (typeof value === "boolean") return Number(value);
  return value instanceof BoxedFloat ? value.value : undefined;
}

const orderOfNumbers = (x: number | bigint, y: number | bigint): number =>
  x < y ? -1 : x > y ? 1 : x >= y ? 0 : Number.NaN;

export function equals(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (typeof a === "string" || typeof b === "string") return false;
  const [x, y] = [magnitudeOf(a), magnitudeOf(b)];
  if (x !== undefined || y !== undefined) return x !== undefined && y !== undefined && orderOfNumbers(x, y) === 0;
  if (isList(a)) return isList(b) && a.length === b.length && a.every((item, index) => equals(item, b[index] ?? null));
  if (isDict(a)) return isDict(b) && dictsAreEqual(a, b);
  if (a instanceof TimeValue) return b instanceof TimeValue && areSameTime(a, b);
  return a instanceof Boxed && b instanceof Boxed && a.typeName === b.typeName && a.identity() === b.identity();
}

function dictsAreEqual(a: Dict, b: Dict): boolean {
  if (dictSize(a) !== dictSize(b)) return false;
  return dictEntries(a).every(([key, value]) => {
    const other = dictGet(b, key);
    return other !== undefined && equals(value, other);
  });
}

/** Negative, zero or positive; NaN when `nan` takes part. Throws a `Failure` for values that have no order. */
export function compare(a: Value, b: Value): number {
  const [x, y] = [magnitudeOf(a), magnitudeOf(b)];
  if (x !== undefined && y !== undefined) return orderOfNumbers(x, y);
  if (typeof a === "string" && typeof b === "string") return compareText(a, b);
  if (isList(a) && isList(b)) return compareLists(a, b);
  if (a instanceof TimeValue && b instanceof TimeValue && a.typeName === b.typeName) return Number(timeBetween(a, b));
  throw new Failure(`cannot order ${typeNameOf(a)} and ${typeNameOf(b)}`);
}

/** By code point. JavaScript's own order puts U+FF5E after an emoji. */
export function compareText(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

function compareLists(a: List, b: List): number {
  const index = a.findIndex((item, at) => at < b.length && !equals(item, b[at] ?? null));
  return index < 0 ? a.length - b.length : compare(a[index] ?? null, b[index] ?? null);
}
