import type { Queue } from "./queue.ts";
import type { RedisAddress } from "./redis/address.ts";
import { SqliteStore } from "./sqlite/store.ts";
import type { Store } from "./store.ts";

/** Seconds. With the time that it takes to notice, a dead worker's runs go on within 45. */
export const USUAL_LEASE = 20;

/** The store of this `$WFLOW_HOME`. Opening costs nothing, and nothing is created before the first commit. */
export const openStore = (): Store => new SqliteStore();

/** Nothing else loads Redis's client or BullMQ. Rejects with `StoreUnavailable` unless Redis answers now. */
export async function openQueue(address: RedisAddress, lease = USUAL_LEASE): Promise<Queue> {
  const { RedisQueue } = await import("./redis/queue.ts");
  return RedisQueue.open(address, lease * 1000);
}
