import { Records } from "../store/records.ts";
import type { Store } from "../store/store.ts";

const FRESH_FOR = 1000;

/** Proves that the store takes writes by making one, though not for each of many callers. */
export function storeProbe(store: Store): () => Promise<void> {
  const probes = new Records(store, "health");
  let probe: Promise<void> | undefined;
  const forgetSoon = (): void => void setTimeout(() => (probe = undefined), FRESH_FOR).unref();
  return () => (probe ??= probes.set("probe", String(Date.now()), FRESH_FOR).finally(forgetSoon));
}
