import { dictEntries, dictOf, dictValues, isDict } from "./dict.ts";
import { isList, type List, type Value } from "./value.ts";

/** A list's items or a dict's values; undefined for anything else. */
export function childrenOf(value: Value): List | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (isList(value)) return value;
  return isDict(value) ? dictValues(value) : undefined;
}

/** Rebuilds a value with each scalar, and optionally each key, replaced. */
export function mapScalars(value: Value, change: (scalar: Value) => Value, changeKey?: (key: Value) => Value): Value {
  const rebuild = (part: Value): Value => {
    if (isList(part)) return part.map(rebuild);
    if (!isDict(part)) return change(part);
    return dictOf(dictEntries(part).map(([key, item]) => [changeKey ? changeKey(key) : key, rebuild(item)]));
  };
  return rebuild(value);
}
