import { Failure } from "../../source/errors.ts";
import { floatOf, isFloat, toDouble } from "../../value/number.ts";
import { checkItemCount } from "../../value/size.ts";
import { isList, type List, type Value } from "../../value/value.ts";
import { add } from "./arithmetic.ts";

/** Python's `sum`, which makes up for the rounding of floats as Neumaier does. */
export function sum(items: List, start: Value): Value {
  if (typeof start === "string") throw new Failure("`sum` does not add text", { hint: "use `join`" });
  // Adding lists one at a time would copy the first of them again and again.
  if (isList(start) && items.every(isList)) {
    checkItemCount(items.reduce((count, item) => count + item.length, start.length));
    return [start, ...items].flat();
  }
  let total: Value = start;
  let lost = 0;
  for (const item of items) {
    if (isFloat(total) && isFloat(item)) lost += roundingError(toDouble(total), toDouble(item));
    total = add(total, item);
  }
  return isFloat(total) && lost && Number.isFinite(lost) ? floatOf(toDouble(total) + lost) : total;
}

const roundingError = (a: number, b: number): number =>
  Math.abs(a) >= Math.abs(b) ? a - (a + b) + b : b - (a + b) + a;
