import { compare, exactOf, isExact } from "../../value/decimal.ts";
import { dictEntries, dictGet, dictSize, isDict } from "../../value/dict.ts";
import { writeJson } from "../../value/json-write.ts";
import { Boxed, isList, type Value } from "../../value/value.ts";
import { hasAddressShape } from "./chain/addresses.ts";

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
  return hasAddressShape(a) && hasAddressShape(b) ? a.toLowerCase() === b.toLowerCase() : a === b;
}
