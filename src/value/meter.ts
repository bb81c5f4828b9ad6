import { checkItemCount, checkTextLength } from "./size.ts";
import type { Value } from "./value.ts";
import { childrenOf } from "./walk.ts";

/**
 * Holds the parts of a value that is being built to the limits, counting all that is inside them. Copies share their
 * memory, so without this a list of lists could be built cheaply and never be written out.
 */
export class Meter {
  #items = 0;
  #characters = 0;

  add(part: Value, copies = 1): void {
    if (typeof part === "string") return checkTextLength((this.#characters += part.length * copies));
    const children = childrenOf(part);
    if (!children || copies === 0) return;
    checkItemCount((this.#items += children.length * copies));
    for (const child of children) this.add(child, copies);
  }
}
