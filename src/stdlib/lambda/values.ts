import { Failure } from "../../source/errors.ts";
import {
  type Dict,
  dictEntries,
  dictKeys,
  dictOf,
  dictSize,
  dictValues,
  type Entry,
  isDict,
  keyIdentity,
} from "../../value/dict.ts";
import { writeJson } from "../../value/json-write.ts";
import { Boxed, isList, type List, type Value } from "../../value/value.ts";
import { iterate } from "../python/sequences.ts";
import { toText } from "../python/text.ts";
import { built, spend, spendOnScan, spendOnText } from "./steps.ts";

/** The values that exist only while a lambda runs. */

abstract class Inner extends Boxed {
  override isQuoted(): boolean {
    return false;
  }

  toString(): string {
    return `<${this.typeName}>`;
  }

  jsonText(): string {
    throw new Failure(`a ${this.typeName} has no JSON form`);
  }
}

export type Keywords = ReadonlyMap<string, Value>;
export const NO_KEYWORDS: Keywords = new Map();

export class Callable extends Inner {
  readonly typeName = "function";
  readonly call: (args: List, keywords: Keywords) => Value;

  constructor(call: Callable["call"]) {
    super();
    this.call = call;
  }
}

/** A generator, or what `zip` and its like give. It can be gone through once. */
export class Stream extends Inner {
  readonly typeName = "generator";
  readonly items: Iterable<Value>;

  constructor(source: Iterator<Value>) {
    super();
    // With no `return`, a loop that stops early leaves the rest for the next one, as in Python.
    this.items = { [Symbol.iterator]: () => ({ next: () => source.next() }) };
  }
}

/** What has a length, and can be gone through any number of times. */
export abstract class Collection extends Inner {
  abstract readonly size: number;
  abstract readonly items: List;

  override isTruthy(): boolean {
    return this.size > 0;
  }

  override jsonText(): string {
    return writeJson(this.items);
  }
}

export class Tuple extends Collection {
  readonly typeName = "tuple";
  readonly items: List;
  readonly size: number;

  constructor(items: List) {
    super();
    this.items = items;
    this.size = items.length;
  }

  override identity(): string {
    spend(this.size);
    return this.items
      .map(hashOf)
      .map((hash) => `${hash.length} ${hash}`)
      .join("");
  }

  override toString(): string {
    return `(${toText(this.items).slice(1, -1)}${this.size === 1 ? "," : ""})`;
  }
}

/** Keeps its items in order of first appearance. */
export class ValueSet extends Collection {
  readonly typeName = "set";
  readonly #members = new Map<string, Value>();

  constructor(items: List) {
    super();
    spend(items.length);
    for (const item of items) {
      const hash = hashOf(item);
      if (!this.#members.has(hash)) this.#members.set(hash, item);
    }
  }

  get size(): number {
    return this.#members.size;
  }

  get items(): List {
    spendOnScan(this.size);
    return [...this.#members.values()];
  }

  has(item: Value): boolean {
    return this.#members.has(hashOf(item));
  }

  override toString(): string {
    return this.size === 0 ? "set()" : `{${toText(this.items).slice(1, -1)}}`;
  }
}

export class Range extends Collection {
  readonly typeName = "range";
  readonly start: number;
  readonly stop: number;
  readonly step: number;
  readonly size: number;

  constructor(start: number, stop: number, step: number) {
    super();
    if (step === 0) throw new Failure("a range's step cannot be zero");
    [this.start, this.stop, this.step] = [start, stop, step];
    this.size = Math.max(Math.ceil((stop - start) / step), 0);
  }

  get items(): List {
    spend(this.size / 2);
    return Array.from({ length: this.size }, (_, index) => this.start + index * this.step);
  }

  *lazily(): Generator<number> {
    for (let index = 0; index < this.size; index++) {
      spend(1 / 2);
      yield this.start + index * this.step;
    }
  }

  override toString(): string {
    return `range(${this.start}, ${this.stop}${this.step === 1 ? "" : `, ${this.step}`})`;
  }
}

export class View extends Collection {
  readonly typeName: "dict_keys" | "dict_values" | "dict_items";
  readonly dict: Dict;

  constructor(typeName: View["typeName"], dict: Dict) {
    super();
    this.typeName = typeName;
    this.dict = dict;
  }

  get size(): number {
    return dictSize(this.dict);
  }

  get items(): List {
    if (this.typeName === "dict_items") return built(dictEntries(this.dict).map((entry) => new Tuple(entry)));
    return built(this.typeName === "dict_keys" ? dictKeys(this.dict) : dictValues(this.dict));
  }

  override toString(): string {
    return `${this.typeName}(${toText(this.items)})`;
  }
}

/** Refuses what Python cannot hash. */
export function asKey(value: Value): Value {
  if (!(value instanceof Inner) || value instanceof Tuple) return value;
  throw new Failure(`a ${value.typeName} cannot be a key`);
}

function hashOf(value: Value): string {
  const hash = keyIdentity(asKey(value));
  spendOnText(hash);
  return hash;
}

export function buildDict(entries: readonly Entry[]): Dict {
  spend(entries.length);
  for (const [key] of entries) asKey(key);
  return dictOf(entries);
}

/** For going through a value once, perhaps not to its end. */
export function iterableOf(value: Value): Iterable<Value> {
  if (value instanceof Stream) return value.items;
  if (value instanceof Range) return value.lazily();
  if (value instanceof Collection) return value.items;
  return isList(value) ? value : built(iterate(value));
}

/** Every item of a value, for work that looks at each. */
export function itemsOf(value: Value): List {
  const items = value instanceof Stream ? [...value.items] : value instanceof Collection ? value.items : iterate(value);
  if (typeof value === "string" || isDict(value)) spend(items.length);
  else spendOnScan(items.length);
  return items;
}

/** A set, or a view that acts as one. */
export const isSetLike = (value: Value): value is ValueSet | View =>
  value instanceof ValueSet || (value instanceof View && value.typeName !== "dict_values");

export const setOf = (value: Value): ValueSet => (value instanceof ValueSet ? value : new ValueSet(itemsOf(value)));
