import { sleep } from "../host/sleep.ts";
import { Records } from "./records.ts";
import type { Change, Store } from "./store.ts";

const SPACE = "lock";
const FIRST_PAUSE = 10;
const LONGEST_PAUSE = 250;

/** A lock that is held until it is released, its time runs out or its holder dies. */
export interface Lease {
  /** Put this in a commit to have it refused once the lock is lost. */
  readonly held: Change;
  /** Starts its time anew. False when the lock is lost. */
  renew(): Promise<boolean>;
  release(): Promise<void>;
}

/** Takes a lock that all processes on the store share. Undefined while another holds it. */
export async function tryLock(store: Store, name: string, milliseconds: number): Promise<Lease | undefined> {
  const locks = new Records(store, SPACE);
  const holder = await locks.get(name);
  if (holder !== undefined && (await store.isAlive(holder.slice(0, holder.lastIndexOf("/"))))) return undefined;
  const token = `${store.owner}/${crypto.randomUUID()}`;
  if (!(await locks.swap(name, holder, token, milliseconds))) return undefined;
  return {
    held: { kind: "expect", space: SPACE, key: name, value: token },
    renew: () => locks.swap(name, token, token, milliseconds),
    release: async () => void (await locks.swap(name, token, undefined)),
  };
}

/** As `tryLock`, but it waits for its turn. */
export async function awaitLock(store: Store, name: string, milliseconds: number, signal: AbortSignal): Promise<Lease> {
  for (let pause = FIRST_PAUSE; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
    const lease = await tryLock(store, name, milliseconds);
    if (lease) return lease;
    await sleep(pause * (0.5 + Math.random()), signal);
  }
}
