import { dictEntries, isDict } from "./dict.ts";
import { Boxed, isList, type Value } from "./value.ts";

/** Compact JSON with keys in order, every digit of a number, and non-ASCII as it is. */
export function writeJson(value: Value): string {
  try {
    return JSON.stringify(value);
  } catch {
    // The native writer refuses big integers and ordered dicts, and is several times faster for the rest.
    return writeExactly(value);
  }
}

/** A key that is not text becomes its JSON text. */
export function jsonKey(key: Value): string {
  if (typeof key === "string") return key;
  const text = writeExactly(key);
  return text.startsWith('"') ? String(JSON.parse(text)) : text;
}

function writeExactly(value: Value): string {
  if (typeof value === "bigint") return String(value);
  if (isList(value)) return `[${value.map(writeExactly).join(",")}]`;
  if (isDict(value)) {
    const members = dictEntries(value).map(([key, item]) => `${JSON.stringify(jsonKey(key))}:${writeExactly(item)}`);
    return `{${members.join(",")}}`;
  }
  return value instanceof Boxed ? value.jsonText() : JSON.stringify(value);
}
