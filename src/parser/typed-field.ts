import { typeFault } from "../model/type-faults.ts";
import { hasType, type Type } from "../model/type.ts";
import { type Dict, dictGet } from "../value/dict.ts";
import type { Value } from "../value/value.ts";

/** A field of data that has no spans; undefined when absent or null. Throws a `Failure` when it has another type. */
export function field<T extends Value>(dict: Dict, key: string, type: Type<T>): T | undefined {
  const value = dictGet(dict, key) ?? null;
  if (value === null) return undefined;
  if (hasType(value, type)) return value as T;
  throw typeFault(key, value, type);
}
