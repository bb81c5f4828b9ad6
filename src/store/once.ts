import type { Claim } from "../model/host/memory.ts";
import type { Value } from "../value/value.ts";
import { digestOf } from "./digest.ts";
import { awaitLock } from "./locks.ts";
import { Records } from "./records.ts";
import { pack, type Packed, unpack } from "./runs/packing.ts";
import type { Store } from "./store.ts";

const LEASE = 60_000;

/** What is kept under a key, for ever. */
interface Deed {
  /** The run that began it. */
  readonly run: string;
  /** Absent until it has succeeded. */
  readonly result?: Packed;
}

/** `Memory.once`, for all processes that share a store. */
export async function performOnce(store: Store, claim: Claim, work: (runId: string) => Promise<Value>): Promise<Value> {
  const deeds = new Records(store, "idempotency");
  const key = digestOf(claim.key);
  const lease = await awaitLock(store, `idempotency/${key}`, LEASE, claim.signal);
  // A renewal that the store misses is made up for by the next.
  const renewal = setInterval(() => lease.renew().catch(() => {}), LEASE / 4);
  try {
    await deeds.swap(key, undefined, JSON.stringify({ run: claim.runId }));
    const { run, result } = JSON.parse((await deeds.get(key)) ?? "") as Deed;
    if (result !== undefined) return unpack(result);
    const value = await work(run);
    await deeds.set(key, JSON.stringify({ run, result: pack(claim.masker.value(value)) }));
    return value;
  } finally {
    clearInterval(renewal);
    await lease.release();
  }
}
