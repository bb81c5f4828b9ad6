import { checkItemCount, checkTextLength } from "./size.ts";
import type { Value } from "./value.ts";
import { childrenOf } from "./walk.ts";

interface Bulk {
  readonly items: number;
  readonly characters: number;
}

const NOTHING: Bulk = { items: 0, characters: 0 };

/** Values never change, so a large one is measured once, however many others come to hold it. */
const measured = new WeakMap<object, Bulk>();
const WORTH_KEEPING = 64;

function bulkOf(value: Value): Bulk {
  if (typeof value === "string") return { items: 0, characters: value.length };
  if (typeof value !== "object" || value === null) return NOTHING;
  const known = measured.get(value);
  if (known) return known;
  const children = childrenOf(value) ?? [];
  const bulk = { items: children.length, characters: 0 };
  for (const child of children) {
    const { items, characters } = bulkOf(child);
    bulk.items += items;
    bulk.characters += characters;
  }
  if (bulk.items >= WORTH_KEEPING) measured.set(value, bulk);
  return bulk;
}

/**
 * Holds the parts of a value that is being built to the limits, counting all that is inside them. Copies share their
 * memory, so without this a list of lists could be built cheaply and never be written out.
 */
export class Meter {
  #items = 0;
  #characters = 0;

  add(part: Value, copies = 1): void {
    if (copies === 0) return;
    const { items, characters } = bulkOf(part);
    checkItemCount((this.#items += items * copies));
    checkTextLength((this.#characters += characters * copies));
  }
}
