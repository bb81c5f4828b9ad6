import { Failure } from "../../source/errors.ts";
import { formatCount } from "../../source/limits.ts";
import { isList, type Value } from "../../value/value.ts";

/** Bounds the work of one call. A step is a call, a pass of a loop, or an item built. */

const MAX_STEPS = 10_000_000;

/** Looking at items and copying text happen natively, so many of them make one step. */
const ITEMS_SCANNED_PER_STEP = 16;
const CHARACTERS_PER_STEP = 64;
const CODE_POINTS_COUNTED_PER_STEP = 16;

/** A call runs to its end before any other starts, so one counter serves them all. As a field, V8 changes it in place. */
const budget = { left: MAX_STEPS };

export function resetSteps(): void {
  budget.left = MAX_STEPS;
}

export function spend(steps: number): void {
  budget.left -= steps;
  if (budget.left >= 0) return;
  throw new Failure(`it takes more than the limit of ${formatCount(MAX_STEPS)} steps`, {
    hint: "each call gets its own 10 million, so `core.transform.map` can split the work",
  });
}

/** Fails at once for work that is sure to pass the limit, before it has taken any time or memory. */
export function foresee(steps: number): void {
  if (steps > budget.left) spend(steps);
}

export const spendOnScan = (items: number): void => spend(items / ITEMS_SCANNED_PER_STEP);

export const spendOnText = (text: string): void => spend(text.length / CHARACTERS_PER_STEP);

/** Finding a code point by its place is nearly free, unless some take two units and all must be counted. */
export function spendOnIndexing(text: string): void {
  spend(text.length / (/[\uD800-\uDFFF]/.test(text) ? CODE_POINTS_COUNTED_PER_STEP : CHARACTERS_PER_STEP ** 2));
}

/** Pays for a value that was just made. */
export function built<T extends Value>(value: T): T {
  if (typeof value === "string") spendOnText(value);
  else if (typeof value === "bigint") spend(value.toString(16).length / 4);
  else if (isList(value)) spend(value.length);
  return value;
}
