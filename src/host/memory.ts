import type { Memory } from "../model/host/memory.ts";
import type { Value } from "../value/value.ts";

/** For a host with no store behind it: it remembers until the process ends. */
export function createMemory(): Memory {
  const seen = new Map<string, { readonly claimant: string; readonly until: number }>();
  const deeds = new Map<string, { readonly runId: string; result?: Promise<Value> }>();
  return {
    once({ key, runId }, work) {
      const deed = deeds.getOrInsert(key, { runId });
      return (deed.result = deed.result?.catch(() => work(deed.runId)) ?? work(deed.runId));
    },
    async remember({ identities, milliseconds, claimant }) {
      const now = Date.now();
      return identities.map((identity) => {
        const earlier = seen.get(identity);
        if (earlier && earlier.until > now) return earlier.claimant === claimant;
        seen.set(identity, { claimant, until: now + milliseconds });
        return true;
      });
    },
  };
}
