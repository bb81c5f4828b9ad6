import { Failure } from "../../source/errors.ts";
import { MAX_DEPTH, TOO_DEEP } from "../../source/limits.ts";
import { dictEntries, dictOf, type Entry, isDict } from "../../value/dict.ts";
import { checkItemCount, checkTextLength } from "../../value/size.ts";
import { isList, type Value } from "../../value/value.ts";
import { spendOnScan } from "./steps.ts";
import { Callable, Collection, itemsOf, Stream, Tuple } from "./values.ts";

/** A value as it leaves a lambda: with lists for tuples, sets, ranges, views and generators, and within the limits. */
export function exported(result: Value): Value {
  if (typeof result === "boolean" || typeof result === "number") return result;
  let [items, characters] = [0, 0];

  function convert(value: Value, depth: number): Value {
    spendOnScan(1);
    if (typeof value === "string") checkTextLength((characters += value.length));
    if (typeof value !== "object") return value;
    if (value instanceof Callable) throw new Failure("it gives a function", { hint: "call it, with `()`" });
    if (depth > MAX_DEPTH) throw new Failure(`the value is ${TOO_DEEP}`);
    if (value instanceof Collection) checkItemCount(items + value.size);
    const plain = value instanceof Collection || value instanceof Stream ? itemsOf(value) : value;
    if (isList(plain)) {
      checkItemCount((items += plain.length));
      const converted = plain.map((item) => convert(item, depth + 1));
      return converted.every((item, index) => item === plain[index]) ? plain : converted;
    }
    if (!isDict(plain)) return plain;
    const entries = dictEntries(plain);
    checkItemCount((items += entries.length));
    // A list cannot be a key, so a tuple there becomes what JSON would make of it.
    const converted = entries.map(([key, item]): Entry => [
      key instanceof Tuple ? key.jsonText() : key,
      convert(item, depth + 1),
    ]);
    const isKept = converted.every(([key, item], index) => key === entries[index]?.[0] && item === entries[index]?.[1]);
    return isKept ? plain : dictOf(converted);
  }

  return convert(result, 0);
}
