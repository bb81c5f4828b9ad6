import { Failure } from "../../source/errors.ts";
import { shorten } from "../../source/wording.ts";
import { type Change, QUEUED, type RunQuery, type RunStatus, type Store, type StoredRun } from "../store.ts";

const PAGE = 500;

/** A run is `interrupted` when it has not ended and neither a queue nor a living process has it. */
export async function statusOf(store: Store, run: StoredRun): Promise<RunStatus | "interrupted"> {
  if (run.status !== "running" || run.owner === QUEUED) return run.status;
  if (run.owner !== null && (await store.isAlive(run.owner))) return "running";
  // Its owner may have ended it, and then itself, since the run was read.
  const latest = await store.run(run.id);
  return latest && latest.owner !== run.owner ? "running" : "interrupted";
}

/** Whether an unfinished run is there for the taking, as no living process has it. */
export const isUnattended = async (store: Store, run: StoredRun): Promise<boolean> =>
  run.owner === QUEUED || (await statusOf(store, run)) === "interrupted";

/** Expects the run to be as it was when read. */
export const unchanged = ({ id, status, owner }: StoredRun): Change => ({ kind: "expect-run", id, status, owner });

export async function runNamed(store: Store, id: string): Promise<StoredRun> {
  const run = await store.run(id);
  if (run) return run;
  throw new Failure(`no stored run has the id \`${shorten(id, 60)}\``, { hint: "`wflow runs list` shows the ids" });
}

/** Newest first, with only a page in memory. */
export async function* eachRun(store: Store, query: Omit<RunQuery, "limit" | "before">): AsyncGenerator<StoredRun> {
  for (let before: string | undefined; ;) {
    const page = await store.runs({ ...query, before, limit: PAGE });
    yield* page;
    if (page.length < PAGE) return;
    before = page.at(-1)?.id;
  }
}
