import { Failure } from "../source/errors.ts";
import { BoxedFloat } from "./number.ts";
import { Boxed, isList, isPlainDict, type PlainDict, typeNameOf, type Value } from "./value.ts";

export type Dict = PlainDict | OrderedDict;
export type Entry = readonly [key: Value, value: Value];

/** A dict that an object cannot be: it has a key that is not text, or one that JavaScript would move to the front. */
export class OrderedDict extends Boxed {
  readonly typeName = "dict";
  readonly #entries = new Map<string, Entry>();

  constructor(entries: Iterable<Entry>) {
    super();
    for (const [key, value] of entries) {
      const identity = keyIdentity(key);
      const earlier = this.#entries.get(identity);
      this.#entries.set(identity, [earlier ? earlier[0] : key, value]);
    }
  }

  get size(): number {
    return this.#entries.size;
  }

  get(key: Value): Value | undefined {
    return this.#entries.get(keyIdentity(key))?.[1];
  }

  entries(): Entry[] {
    return [...this.#entries.values()];
  }

  /** Only `writeJson` can keep the order of these keys; this sends the native writer's caller to it. */
  jsonText(): never {
    throw new Failure("an ordered dict is written by writeJson");
  }

  toString(): string {
    return "dict";
  }

  override isTruthy(): boolean {
    return this.size > 0;
  }
}

/** Equal keys have equal identities: `1`, `1.0` and `true` are one key, and `"1"` is another. */
export function keyIdentity(key: Value): string {
  if (typeof key === "string") return `s${key}`;
  if (isList(key) || isDict(key)) throw new Failure(`a ${typeNameOf(key)} cannot be a key`);
  if (key === null) return "null";
  const plain = key instanceof BoxedFloat ? key.value : key;
  if (plain instanceof Boxed) return `${plain.typeName} ${plain.identity()}`;
  return typeof plain === "number" && !Number.isInteger(plain) ? `n${plain}` : `n${BigInt(plain)}`;
}

export const isDict = (value: Value | undefined): value is Dict => isPlainDict(value) || value instanceof OrderedDict;

/** Whether an object keeps this key in its place, and takes it by plain assignment. */
export function isPlainKey(key: Value): key is string {
  if (typeof key !== "string" || key === "__proto__") return false;
  const first = key.charCodeAt(0);
  return !(first >= 48 && first <= 57 && /^\d+$/.test(key));
}

/** Of a repeated key, the first place and the last value stay. */
export function dictOf(entries: readonly Entry[]): Dict {
  const dict: Record<string, Value> = {};
  for (const [key, value] of entries) {
    if (!isPlainKey(key)) return new OrderedDict(entries);
    dict[key] = value;
  }
  return dict;
}

export function dictGet(dict: Dict, key: Value): Value | undefined {
  if (dict instanceof OrderedDict) return dict.get(key);
  if (typeof key === "string") return Object.hasOwn(dict, key) ? dict[key] : undefined;
  keyIdentity(key);
  return undefined;
}

export function dictEntries(dict: Dict): Entry[] {
  if (dict instanceof OrderedDict) return dict.entries();
  // Several times quicker than `Object.entries`, which leaves V8's compiled code for an object of a new shape.
  const entries: Entry[] = [];
  for (const key in dict) entries.push([key, dict[key] ?? null]);
  return entries;
}

export const dictKeys = (dict: Dict): Value[] =>
  dict instanceof OrderedDict ? dict.entries().map(([key]) => key) : Object.keys(dict);

export const dictValues = (dict: Dict): Value[] =>
  dict instanceof OrderedDict ? dict.entries().map(([, value]) => value) : Object.values(dict);

export const dictSize = (dict: Dict): number => (dict instanceof OrderedDict ? dict.size : Object.keys(dict).length);
