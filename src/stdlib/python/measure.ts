import { checkItemCount, checkTextLength } from "../../value/size.ts";
import type { Value } from "../../value/value.ts";
import { childrenOf } from "../../value/walk.ts";

/**
 * Holds `copies` of a value to the limits, counting all that is inside it. Copies share their memory, so without this
 * a list of lists could be built cheaply and never be written out.
 */
export function checkCopies(value: Value, copies: number): void {
  let [items, characters] = [0, 0];
  const visit = (part: Value): void => {
    if (typeof part === "string") return checkTextLength((characters += part.length * copies));
    const children = childrenOf(part) ?? [];
    checkItemCount((items += children.length * copies));
    for (const child of children) visit(child);
  };
  if (copies > 0) visit(value);
}
