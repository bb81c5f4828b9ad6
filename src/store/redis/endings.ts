import type { Redis } from "ioredis";
import { type Store, type StoredRun, StoreUnavailable } from "../store.ts";
import type { Connection } from "./connection.ts";
import { KEYS } from "./format.ts";

/** What is published while a connection is down is lost, so each run is also looked at this often. */
const LOOK_AGAIN_AFTER = 2000;

/** Waits for runs that other processes have. */
export class Endings {
  readonly #connection: Connection;
  readonly #store: Store;
  readonly #waiting = new Map<string, () => void>();
  #subscriber: Redis | undefined;

  constructor(connection: Connection, store: Store) {
    this.#connection = connection;
    this.#store = store;
  }

  /** At most one caller waits for a run. */
  async of(runId: string, signal: AbortSignal): Promise<StoredRun | undefined> {
    this.#subscriber ??= this.#subscribe();
    while (!signal.aborted) {
      const { promise: news, resolve } = Promise.withResolvers<void>();
      const wake = (): void => resolve();
      const timer = setTimeout(wake, LOOK_AGAIN_AFTER);
      this.#waiting.set(runId, wake);
      signal.addEventListener("abort", wake);
      try {
        const run = await this.#store.run(runId);
        if (run?.status !== "running") return run;
        await news;
      } catch (error) {
        if (!(error instanceof StoreUnavailable)) throw error;
        await news;
      } finally {
        clearTimeout(timer);
        this.#waiting.delete(runId);
        signal.removeEventListener("abort", wake);
      }
    }
    return undefined;
  }

  close(): void {
    this.#subscriber?.disconnect();
  }

  #subscribe(): Redis {
    const subscriber = this.#connection.client.duplicate({ autoResubscribe: false });
    const wakeAll = (): void => this.#waiting.forEach((wake) => wake());
    // Without it, callers only hear later.
    subscriber.on("ready", () => void subscriber.subscribe(KEYS.ended).then(wakeAll, () => {}));
    subscriber.on("message", (_, runId) => this.#waiting.get(runId)?.());
    return subscriber;
  }
}
