import { dictEntries, dictGet, dictSize, isDict } from "../../value/dict.ts";
import { isList, type List, typeNameOf, type Value } from "../../value/value.ts";
import { compare, equals } from "../python/compare.ts";
import { contains } from "../python/sequences.ts";
import { spendOnScan, spendOnText } from "./steps.ts";
import { asKey, Callable, Collection, isSetLike, iterableOf, Range, Stream, Tuple, ValueSet, View } from "./values.ts";

/** Equality, order and membership. Containers are opened here, as they may hold tuples and sets, and cost steps. */

export function same(a: Value, b: Value): boolean {
  spendOnScan(1);
  if (typeof a !== "object" || typeof b !== "object" || a === b) return equals(a, b);
  if (isList(a)) return isList(b) && sameItems(a, b);
  if (isDict(a)) {
    if (!isDict(b) || dictSize(a) !== dictSize(b)) return false;
    return dictEntries(a).every(([key, value]) => {
      const other = dictGet(b, key);
      return other !== undefined && same(value, other);
    });
  }
  if (isSetLike(a)) return isSetLike(b) && a.size === b.size && isSubset(a, b);
  if (a instanceof Tuple || a instanceof Range) {
    return b instanceof Collection && a.typeName === b.typeName && a.size === b.size && sameItems(a.items, b.items);
  }
  return !(a instanceof View || a instanceof Stream || a instanceof Callable) && equals(a, b);
}

const sameItems = (a: List, b: List): boolean =>
  a.length === b.length && a.every((item, index) => same(item, b[index] ?? null));

export const isSubset = (a: Collection, b: Collection): boolean => a.items.every((item) => holds(b, item));

/** Negative, zero or positive; NaN when neither comes first, as with two sets of which neither holds the other. */
export function order(a: Value, b: Value): number {
  spendOnScan(1);
  if (isList(a) && isList(b)) return orderItems(a, b);
  if (a instanceof Tuple && b instanceof Tuple) return orderItems(a.items, b.items);
  if (!isSetLike(a) || !isSetLike(b)) return compare(a, b);
  return (a.size <= b.size ? isSubset(a, b) : isSubset(b, a)) ? a.size - b.size : Number.NaN;
}

function orderItems(a: List, b: List): number {
  const index = a.findIndex((item, at) => at < b.length && !same(item, b[at] ?? null));
  return index < 0 ? a.length - b.length : order(a[index] ?? null, b[index] ?? null);
}

/** Python's `item in container`. */
export function holds(container: Value, item: Value): boolean {
  if (container instanceof ValueSet) return container.has(item);
  if (container instanceof View && container.typeName === "dict_keys") return holds(container.dict, item);
  if (container instanceof Range && typeof item === "number") {
    const index = (item - container.start) / container.step;
    return Number.isInteger(index) && index >= 0 && index < container.size;
  }
  if (isList(container) || container instanceof Collection || container instanceof Stream) {
    for (const each of iterableOf(container)) if (same(each, item)) return true;
    return false;
  }
  if (typeof container === "string") spendOnText(container);
  return contains(container, isDict(container) ? asKey(item) : item);
}

const isIdentical = (a: Value, b: Value): boolean => typeNameOf(a) === typeNameOf(b) && same(a, b);

export const RELATIONS: Readonly<Record<string, (a: Value, b: Value) => boolean>> = {
  "==": same,
  "!=": (a, b) => !same(a, b),
  "<": (a, b) => order(a, b) < 0,
  "<=": (a, b) => order(a, b) <= 0,
  ">": (a, b) => order(a, b) > 0,
  ">=": (a, b) => order(a, b) >= 0,
  in: (a, b) => holds(b, a),
  "not in": (a, b) => !holds(b, a),
  is: isIdentical,
  "is not": (a, b) => !isIdentical(a, b),
};
