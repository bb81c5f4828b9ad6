import { describeValue } from "../../model/type-faults.ts";
import { Failure } from "../../source/errors.ts";
import { dictGet, dictKeys, dictSize, isDict } from "../../value/dict.ts";
import { isInt } from "../../value/number.ts";
import { checkItemCount } from "../../value/size.ts";
import { isList, type List, typeNameOf, type Value } from "../../value/value.ts";
import { equals } from "./compare.ts";

const SURROGATE = /[\uD800-\uDFFF]/;

/** Text that can be indexed by code point; it is copied only when it has to be. */
export const codePointsOf = (text: string): string | readonly string[] =>
  SURROGATE.test(text) ? Array.from(text) : text;

/** A list's items, a dict's keys, or text's characters. */
export function iterate(value: Value): List {
  if (isList(value)) return value;
  if (isDict(value)) return dictKeys(value);
  if (typeof value !== "string") throw new Failure(`cannot iterate over ${describeValue(value)}`);
  checkItemCount(value.length);
  return Array.from(value);
}

export function lengthOf(value: Value): number {
  if (isList(value)) return value.length;
  if (typeof value === "string") return codePointsOf(value).length;
  if (isDict(value)) return dictSize(value);
  throw new Failure(`${typeNameOf(value)} has no length`);
}

/** Python's `in`. */
export function contains(container: Value, item: Value): boolean {
  if (isList(container))
    return typeof item === "string" ? container.includes(item) : container.some((each) => equals(each, item));
  if (isDict(container)) return dictGet(container, item) !== undefined;
  if (typeof container === "string" && typeof item === "string") return container.includes(item);
  throw new Failure(`cannot look for ${typeNameOf(item)} in ${typeNameOf(container)}`);
}

/** Python's `container[index]`: whatever is missing is an error. */
export function itemAt(container: Value, index: Value): Value {
  if (isDict(container)) {
    const found = dictGet(container, index);
    if (found === undefined) throw new Failure(`the dict has no key ${describeValue(index).replace(/^str /, "")}`);
    return found;
  }
  const items = typeof container === "string" ? codePointsOf(container) : container;
  if (typeof items !== "string" && !isList(items)) throw new Failure(`cannot index ${typeNameOf(container)}`);
  if (!isInt(index) && typeof index !== "boolean") {
    throw new Failure(`a ${typeNameOf(container)} is indexed by int, not ${typeNameOf(index)}`);
  }
  const found = items.at(Number(index));
  if (found === undefined) throw new Failure(`the index ${index} is out of range for a length of ${items.length}`);
  return found;
}

export interface Slice {
  readonly start?: number | undefined;
  readonly end?: number | undefined;
  readonly step?: number | undefined;
}

/** Python's `items[start:end:step]`. */
export function sliceOf<T>(items: readonly T[], { start, end, step = 1 }: Slice): T[] {
  if (step === 0) throw new Failure("a slice's step cannot be zero");
  if (step === 1) return items.slice(start, end);
  if (step > 0) return items.slice(start, end).filter((_, index) => index % step === 0);
  // Backwards, each bound stands one place further right.
  const after = (bound: number): number => (bound === -1 ? items.length : bound + 1);
  const forwards = items.slice(end === undefined ? 0 : after(end), start === undefined ? undefined : after(start));
  return forwards.reverse().filter((_, index) => index % step === 0);
}

/** Python's `text[start:end:step]`, by code point. */
export function sliceText(text: string, slice: Slice): string {
  const isSimple = (slice.step ?? 1) === 1 && !SURROGATE.test(text);
  return isSimple ? text.slice(slice.start, slice.end) : sliceOf(Array.from(text), slice).join("");
}

/** Python's `str.split` with a separator; a negative `limit` is none. */
export function splitText(text: string, separator: string, limit = -1): string[] {
  if (separator === "") throw new Failure("the separator is empty");
  const parts = text.split(separator);
  if (limit < 0) checkItemCount(parts.length);
  return limit < 0 || parts.length <= limit + 1
    ? parts
    : [...parts.slice(0, limit), parts.slice(limit).join(separator)];
}
