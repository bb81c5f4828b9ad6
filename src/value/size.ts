import { Failure } from "../source/errors.ts";
import { DEFAULT_MAX_VALUE_BYTES, formatBytes, formatCount, MAX_DEPTH, MAX_ITEMS, TOO_DEEP } from "../source/limits.ts";
import type { Value } from "./value.ts";
import { childrenOf } from "./walk.ts";

let maxBytes = DEFAULT_MAX_VALUE_BYTES;

/** The most that one payload, HTTP answer or built value may hold. `--max-value` sets it for the whole process. */
export const maxValueBytes = (): number => maxBytes;

export function setMaxValueBytes(bytes: number): void {
  maxBytes = bytes;
}

export const tooLarge = (what: string): Failure =>
  new Failure(`${what} is larger than the limit of ${formatBytes(maxBytes)}`, { hint: "--max-value raises the limit" });

/** Call before building text, so that passing the limit costs no memory. */
export function checkTextLength(length: number): void {
  if (length > maxBytes) throw tooLarge("the text");
}

/** Call before building a list. */
export function checkItemCount(count: number): void {
  if (count > MAX_ITEMS) throw new Failure(`the value has more than the limit of ${formatCount(MAX_ITEMS)} items`);
}

/** Holds a value that came from outside to the limits on depth and items. */
export function checkShape(value: Value): void {
  if (typeof value !== "object") return;
  let items = 0;
  const visit = (part: Value, depth: number): void => {
    const children = childrenOf(part);
    if (!children) return;
    if (depth >= MAX_DEPTH) throw new Failure(`the value is ${TOO_DEEP}`);
    checkItemCount((items += children.length));
    for (const child of children) visit(child, depth + 1);
  };
  visit(value, 0);
}
