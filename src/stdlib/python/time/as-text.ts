import { dictKeys, OrderedDict } from "../../../value/dict.ts";
import type { Value } from "../../../value/value.ts";
import { childrenOf, mapScalars } from "../../../value/walk.ts";
import { TimeValue } from "./values.ts";

function holdsTime(value: Value): boolean {
  if (value instanceof TimeValue) return true;
  if (value instanceof OrderedDict && dictKeys(value).some(holdsTime)) return true;
  return childrenOf(value)?.some(holdsTime) ?? false;
}

const asText = (scalar: Value): Value => (scalar instanceof TimeValue ? scalar.isoText() : scalar);

/** A value with each time in it as the text that JSON has for it. One that holds none is not copied. */
export const timesAsText = (value: Value): Value =>
  TimeValue.anyBuilt && holdsTime(value) ? mapScalars(value, asText, asText) : value;
