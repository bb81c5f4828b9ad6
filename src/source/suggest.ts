import leven from "leven";
import { listNames } from "./wording.ts";

const MAX_EDITS = 2;
const MAX_LISTED = 12;

/** Two letters that changed places are one slip, though they are two edits. */
function slipsBetween(a: string, b: string, maxDistance: number): number {
  const edits = leven(a, b, { maxDistance });
  const lettersOf = (word: string): string => Array.from(word).sort().join("");
  return edits === 2 && a.length === b.length && lettersOf(a) === lettersOf(b) ? 1 : edits;
}

/** The candidate within a few edits that is fewest slips away, in any letter case. */
function closest(name: string, candidates: Iterable<string>): { name: string; isLikely: boolean } | undefined {
  const wanted = name.toLowerCase();
  const tooFar = Math.max(MAX_EDITS, Math.floor(name.length / 5)) + 1;
  let best: string | undefined;
  let fewest = tooFar;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= fewest) continue;
    const slips = slipsBetween(wanted, candidate.toLowerCase(), tooFar);
    if (slips < fewest) [best, fewest] = [candidate, slips];
  }
  // When more than half of it must change, as from `PUT` to `GET`, it is another word.
  return best === undefined ? undefined : { name: best, isLikely: fewest * 2 <= Math.max(name.length, best.length) };
}

/** The candidate that `name` most likely misspells. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const found = closest(name, candidates);
  return found?.isLikely ? found.name : undefined;
}

export interface Advice {
  readonly hint?: string | undefined;
  /** Text that mends the fault when put in place of the diagnostic's span. */
  readonly replacement?: string | undefined;
}

/** Points to the nearest candidate or, when none is near and they are few, lists them. */
export function suggest(name: string, candidates: Iterable<string>): Advice {
  const all = [...candidates];
  const found = closest(name, all);
  if (found?.isLikely) return { hint: `did you mean \`${found.name}\`?`, replacement: found.name };
  if (all.length > 0 && all.length <= MAX_LISTED) return { hint: `expected ${listNames(all, "or")}` };
  return found ? { hint: `the nearest name is \`${found.name}\`` } : {};
}
