import type { Change, Store } from "./store.ts";

/** One namespace of records. Its changes can be committed alone, or together with others and with new runs. */
export class Records {
  readonly #store: Store;
  readonly #space: string;

  constructor(store: Store, space: string) {
    this.#store = store;
    this.#space = space;
  }

  get(key: string): Promise<string | undefined> {
    return this.#store.get(this.#space, key);
  }

  list(prefix?: string): ReturnType<Store["list"]> {
    return this.#store.list(this.#space, prefix);
  }

  /** The change that sets a record or, given no value, deletes it. */
  setting(key: string, value: string | undefined, lifetime?: number): Change {
    const space = this.#space;
    return value === undefined ? { kind: "delete", space, key } : { kind: "put", space, key, value, lifetime };
  }

  /** The same, but only if the record is now as expected; undefined stands for absent. */
  swapping(key: string, expected: string | undefined, value: string | undefined, lifetime?: number): Change[] {
    return [{ kind: "expect", space: this.#space, key, value: expected }, this.setting(key, value, lifetime)];
  }

  async set(key: string, value: string | undefined, lifetime?: number): Promise<void> {
    await this.#store.commit([this.setting(key, value, lifetime)]);
  }

  /** Whether the record was as expected, and so has been set. */
  swap(key: string, expected: string | undefined, value: string | undefined, lifetime?: number): Promise<boolean> {
    return this.#store.commit(this.swapping(key, expected, value, lifetime));
  }
}
