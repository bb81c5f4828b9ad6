import { checkItemCount, checkTextLength } from "./size.ts";
import { isPlainDict, type Value } from "./value.ts";
import { childrenOf } from "./walk.ts";

interface Bulk {
  items: number;
  characters: number;
}

/** Values never change, so a large one is measured once, however many others come to hold it. */
const measured = new WeakMap<object, Bulk>();
const WORTH_KEEPING = 64;

/** Adds all that is inside a value. Most values that a run builds come through here, so it makes no garbage. */
function addInside(value: Value, total: Bulk): void {
  if (typeof value === "string") total.characters += value.length;
  if (typeof value !== "object" || value === null) return;
  const known = measured.get(value);
  if (known) {
    total.items += known.items;
    total.characters += known.characters;
    return;
  }
  const { items, characters } = total;
  if (isPlainDict(value)) for (const key in value) addItem(value[key] ?? null, total);
  else for (const child of childrenOf(value) ?? []) addItem(child, total);
  if (total.items - items >= WORTH_KEEPING)
    measured.set(value, { items: total.items - items, characters: total.characters - characters });
}

function addItem(item: Value, total: Bulk): void {
  total.items++;
  addInside(item, total);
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
    const bulk = { items: 0, characters: 0 };
    addInside(part, bulk);
    checkItemCount((this.#items += bulk.items * copies));
    checkTextLength((this.#characters += bulk.characters * copies));
  }
}
