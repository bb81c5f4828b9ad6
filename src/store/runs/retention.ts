import { Failure } from "../../source/errors.ts";
import { Records } from "../records.ts";
import type { Store } from "../store.ts";

const USUAL_DAYS = 30;
const DAY = 86_400_000;
export const PRUNING_INTERVAL = 3_600_000;

/** Undefined unless the text is a number of days, which may be 0 or a fraction. */
export const daysIn = (text: string): number | undefined => (/^\d+(?:\.\d+)?$/.test(text) ? Number(text) : undefined);

/** How long an ended run is kept. */
export function keepDays(): number {
  const text = process.env["WFLOW_KEEP_DAYS"];
  const days = text ? daysIn(text) : USUAL_DAYS;
  if (days !== undefined) return days;
  throw new Failure(`WFLOW_KEEP_DAYS is \`${text}\`, which is not a number of days`, {
    hint: `write one such as ${USUAL_DAYS} or 0.5`,
  });
}

/** Gives the number of runs removed. */
export const pruneRuns = (store: Store, days: number): Promise<number> => store.prune(Date.now() - days * DAY);

/** Prunes, unless some process on the store did so a short while ago. */
export async function pruneWhenDue(store: Store, days: number): Promise<void> {
  const chores = new Records(store, "chore");
  const key = `prune/${days}`;
  if ((await chores.get(key)) !== undefined) return;
  if (await chores.swap(key, undefined, "", Math.min(PRUNING_INTERVAL, days * DAY))) await pruneRuns(store, days);
}
