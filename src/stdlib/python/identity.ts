import { dictEntries, isDict, keyIdentity } from "../../value/dict.ts";
import { isList, type Value } from "../../value/value.ts";

/** Text that two values share exactly when they are `==`, lists and dicts too, but that `nan` is itself here. */
export function identityOf(value: Value): string {
  if (isList(value)) return `[${joined(value.map(identityOf))}`;
  if (!isDict(value)) return keyIdentity(value);
  const entries = dictEntries(value).map(identityOf);
  return `{${joined(entries.sort())}`;
}

/** Each part follows its length, so none needs escaping. */
const joined = (parts: readonly string[]): string => parts.map((part) => `${part.length}:${part}`).join("");

/** Tells whether a value equals one of `items`, in constant time. */
export function membershipOf(items: readonly Value[]): (value: Value) => boolean {
  const identities = new Set(items.map(identityOf));
  return (value) => !Number.isNaN(value) && identities.has(identityOf(value));
}

/** The first of each set of equal items. */
export function distinct(items: readonly Value[]): Value[] {
  const seen = new Set<string>();
  return items.filter((item) => {
    const identity = identityOf(item);
    const isNew = Number.isNaN(item) || !seen.has(identity);
    seen.add(identity);
    return isNew;
  });
}
