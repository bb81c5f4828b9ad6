import type { Memory } from "../model/host/memory.ts";
import { digestOf } from "./digest.ts";
import { performOnce } from "./once.ts";
import { Records } from "./records.ts";
import type { Store } from "./store.ts";

/** Keeps digests, as an identity may be long, or hold a secret. */
export function storedMemory(store: Store): Memory {
  const seen = new Records(store, "seen");
  return {
    once: (claim, work) => performOnce(store, claim, work),
    remember({ identities, milliseconds, claimant }) {
      const mark = digestOf(claimant);
      const isNew = async (key: string): Promise<boolean> =>
        (await seen.swap(key, undefined, mark, milliseconds)) || (await seen.get(key)) === mark;
      return Promise.all(identities.map(digestOf).map(isNew));
    },
  };
}
