import { describeValue } from "../../model/type-faults.ts";
import { compare, exactOf, isExact } from "../../value/decimal.ts";
import { dictEntries, dictGet, dictSize, isDict } from "../../value/dict.ts";
import { writeJson } from "../../value/json-write.ts";
import { Boxed, isList, type Value } from "../../value/value.ts";

export function isTruthy(value: Value): boolean {
  if (isList(value)) return value.length > 0;
  if (isDict(value)) return dictSize(value) > 0;
  return value instanceof Boxed ? value.isTruthy() : Boolean(value);
}

/** Null is empty, and tuples and dicts are compact JSON. */
export function toText(value: Value): string {
  if (value === null) return "";
  return isList(value) || isDict(value) ? writeJson(value) : String(value);
}

/** A value, for a message, with null as this dialect spells it. */
export const describe = (value: Value): string => (value === null ? "null" : describeValue(value));

const ADDRESS = /^0x[\da-fA-F]{40}$/;

/** A number equals decimal text of the same value, and an address itself in any letter case. */
export function equals(a: Value, b: Value): boolean {
  if (isExact(a) || isExact(b)) {
    const [left, right] = [exactOf(a), exactOf(b)];
    return left !== undefined && right !== undefined && compare(left, right) === 0;
  }
  if (isList(a)) return isList(b) && a.length === b.length && a.every((item, index) => equals(item, b[index] ?? null));
  if (isDict(a)) {
    if (!isDict(b) || dictSize(a) !== dictSize(b)) return false;
    return dictEntries(a).every(([key, item]) => {
      const other = dictGet(b, key);
      return other !== undefined && equals(item, other);
    });
  }
  if (!isTextual(a) || !isTextual(b)) return a === b;
  const [left, right] = [String(a), String(b)];
  return ADDRESS.test(left) && ADDRESS.test(right) ? left.toLowerCase() === right.toLowerCase() : left === right;
}

/** A boxed value here, such as a signer, stands for its text. */
const isTextual = (value: Value): boolean => typeof value === "string" || (value instanceof Boxed && !isDict(value));
