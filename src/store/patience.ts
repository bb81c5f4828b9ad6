import { sleep } from "../host/sleep.ts";
import type { Cancellation } from "../runtime/cancellation.ts";
import { type Store, StoreUnavailable } from "./store.ts";

const PAUSE_WHILE_UNAVAILABLE = 500;

/** The same store, but one that is full, locked or away is waited for until the scope is stopped. */
export function patient(store: Store, cancellation: Cancellation): Store {
  async function persist<T>(ask: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await ask();
      } catch (error) {
        if (!(error instanceof StoreUnavailable) || cancellation.reason) throw error;
      }
      await sleep(PAUSE_WHILE_UNAVAILABLE, cancellation.signal).catch(() => {});
    }
  }

  return {
    get owner() {
      return store.owner;
    },
    lease: store.lease,
    hasQueue: store.hasQueue,
    isAlive: (owner) => persist(() => store.isAlive(owner)),
    risks: () => persist(() => store.risks()),
    commit: (changes) => persist(() => store.commit(changes)),
    flush: () => persist(() => store.flush()),
    get: (space, key) => persist(() => store.get(space, key)),
    list: (space, prefix) => persist(() => store.list(space, prefix)),
    run: (id) => persist(() => store.run(id)),
    runs: (query) => persist(() => store.runs(query)),
    journal: (runId) => persist(() => store.journal(runId)),
    bundle: (key) => persist(() => store.bundle(key)),
    prune: (endedBefore) => persist(() => store.prune(endedBefore)),
    close: () => store.close(),
  };
}
