import { describeValue } from "../model/type-faults.ts";
import { Failure } from "../source/errors.ts";
import { listNames } from "../source/wording.ts";
import { writeJson } from "../value/json-write.ts";
import type { Value } from "../value/value.ts";

/** A parameter's `refine`, for allowed values that are not all text and so make no `enum` type. */
export function oneOf(name: string, choices: readonly Value[]): (value: Value) => Value {
  const allowed = choices.map(writeJson);
  return (value) => {
    if (allowed.includes(writeJson(value))) return value;
    throw new Failure(`\`${name}\` must be ${listNames(allowed, "or")}, not ${describeValue(value)}`);
  };
}
