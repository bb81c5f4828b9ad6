import leven from "leven";
import { listNames } from "./wording.ts";

const MAX_EDITS = 2;
const MAX_LISTED = 12;

/** The candidate that `name` most likely misspells. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let fewestEdits = Math.max(MAX_EDITS, Math.floor(name.length / 5)) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= fewestEdits) continue;
    const edits = leven(wanted, candidate.toLowerCase(), { maxDistance: fewestEdits });
    if (edits < fewestEdits) [best, fewestEdits] = [candidate, edits];
  }
  return best;
}

export interface Advice {
  readonly hint?: string | undefined;
  /** Text that mends the fault when put in place of the diagnostic's span. */
  readonly replacement?: string | undefined;
}

/** Points to the nearest candidate or, when none is near and they are few, lists them. */
export function suggest(name: string, candidates: Iterable<string>): Advice {
  const all = [...candidates];
  const replacement = nearest(name, all);
  if (replacement !== undefined) return { hint: `did you mean \`${replacement}\`?`, replacement };
  return all.length > 0 && all.length <= MAX_LISTED ? { hint: `expected ${listNames(all, "or")}` } : {};
}
