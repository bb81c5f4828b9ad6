import { OrderedDict } from "../../../value/dict.ts";
import { Boxed, isList, type Value } from "../../../value/value.ts";
import { mapScalars } from "../../../value/walk.ts";
import { TimeValue } from "./values.ts";

function holdsTime(value: Value): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (isList(value)) return value.some(holdsTime);
  if (value instanceof OrderedDict) return value.entries().some(holdsTime);
  if (value instanceof Boxed) return value instanceof TimeValue;
  // Every payload and result is searched, and this builds no list of values to do it.
  for (const key in value) if (holdsTime(value[key] ?? null)) return true;
  return false;
}

const asText = (scalar: Value): Value => (scalar instanceof TimeValue ? scalar.isoText() : scalar);

/** A value with each time in it as the text that JSON has for it. One that holds none is not copied. */
export const timesAsText = (value: Value): Value =>
  TimeValue.anyBuilt && holdsTime(value) ? mapScalars(value, asText, asText) : value;
