import { Failure } from "../../source/errors.ts";
import { formatCount } from "../../source/limits.ts";
import { isList, type Value } from "../../value/value.ts";

/** Bounds the work of one call. A step is a call, a pass of a loop, or an item built. */

const MAX_STEPS = 10_000_000;

/** Looking at items and copying text happen natively, so many of them make one step. */
const ITEMS_SCANNED_PER_STEP = 16;
const CHARACTERS_PER_STEP = 64;

/** A call runs to its end before any other starts, so one counter serves them all. */
let left = MAX_STEPS;

export function resetSteps(): void {
  left = MAX_STEPS;
}

export function spend(steps: number): void {
  left -= steps;
  if (left >= 0) return;
  throw new Failure(`it takes more than the limit of ${formatCount(MAX_STEPS)} steps`, {
    hint: "10 million steps are allowed for each call; split the work with `core.transform.map`",
  });
}

export const spendOnScan = (items: number): void => spend(items / ITEMS_SCANNED_PER_STEP);

export const spendOnText = (text: string): void => spend(text.length / CHARACTERS_PER_STEP);

/** Pays for a value that was just made. */
export function built<T extends Value>(value: T): T {
  if (typeof value === "string") spendOnText(value);
  else if (typeof value === "bigint") spend(value.toString(16).length / 4);
  else if (isList(value)) spend(value.length);
  return value;
}
