import type { Memory } from "../model/host/memory.ts";

/** For a host with no store behind it: it remembers until the process ends. */
export function createMemory(): Memory {
  const seen = new Map<string, { readonly claimant: string; readonly until: number }>();
  return {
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
