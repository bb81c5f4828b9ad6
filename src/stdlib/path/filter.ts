import type { FilterOperator } from "../../model/path.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { isInt } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";
import { compare, equals } from "../python/compare.ts";
import { parseInt } from "../python/numbers.ts";
import { regexOf } from "../python/regex.ts";

const ORDERINGS = {
  "<": (order: number) => order < 0,
  "<=": (order: number) => order <= 0,
  ">": (order: number) => order > 0,
  ">=": (order: number) => order >= 0,
};

/** NaN for values that have no order. */
export function orderOf(a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number") return compare(a, b);
  const order = tryOrFailure(() => compare(a, b));
  return order instanceof Failure ? Number.NaN : order;
}

/** One comparison of a filter. What cannot be compared fails it, and is never an error. */
export function compileComparison(operator: FilterOperator, wanted: Value): (found: Value) => boolean {
  if (operator === "=~") return (found) => typeof found === "string" && regexOf(String(wanted)).search(found) !== null;
  const holds = compileTest(operator, wanted);
  if (!isInt(wanted) && typeof wanted !== "boolean") return holds;
  return (found) => {
    const cast = typeof found === "string" ? parseInt(found) : found;
    return cast !== undefined && holds(cast);
  };
}

function compileTest(operator: Exclude<FilterOperator, "=~">, wanted: Value): (found: Value) => boolean {
  if (operator === "==" || operator === "!=") return (found) => equals(found, wanted) === (operator === "==");
  const isInOrder = ORDERINGS[operator];
  return (found) => isInOrder(orderOf(found, wanted));
}
