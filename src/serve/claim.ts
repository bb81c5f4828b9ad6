import type { Cancellation } from "../runtime/cancellation.ts";
import { Failure } from "../source/errors.ts";
import { type Engine, notResumedUnasked } from "../store/engine.ts";
import type { Execution } from "../store/engine/execution.ts";
import type { Ticket } from "../store/queue.ts";
import { endedFromOutside, writeOutcome } from "../store/runs/outcome.ts";
import { isUnattended, unchanged } from "../store/runs/status.ts";
import { QUEUED, type RunState, type Store, type StoredRun, StoreUnavailable } from "../store/store.ts";
import { faultEntry, type Log } from "./log.ts";

/** A run that has seen this many workers die may be what kills them. */
const MOST_LAPSES = 10;

export interface Claimant {
  readonly engine: Engine;
  readonly store: Store;
  readonly log: Log;
  readonly stopping: Cancellation;
}

/** `settled` when no worker has anything more to do for the run. */
export type Claim = Execution | "settled" | "in other hands";

/** For a run that the claimant is not working on. One that a living process has is left to it, ticket or no ticket. */
export async function claimRun(claimant: Claimant, { runId, lapses }: Ticket): Promise<Claim> {
  const { engine, store, log, stopping } = claimant;
  const run = await store.run(runId);
  if (run?.status !== "running") return "settled";
  // One that names this worker was let go of by a commit that Redis has since lost.
  if (run.owner !== store.owner && !(await isUnattended(store, run))) return "in other hands";
  const state = await stateIfUnfit(claimant, run, lapses);
  if (state) {
    const isSet = await store.commit([unchanged(run), { kind: "update-run", id: runId, state }]);
    return isSet ? "settled" : "in other hands";
  }
  if (stopping.reason) return "in other hands";
  return (await engine.claim(run, { warn: (error, where) => log.stepFailed(error, where) })) ?? "in other hands";
}

/** For a run that cannot go on here: says why, and gives the state in which it waits for `runs resume`. */
async function stateIfUnfit(
  { engine, store, log }: Claimant,
  run: StoredRun,
  lapses: number,
): Promise<RunState | undefined> {
  const tell = (reason: Failure): void => {
    const entry = faultEntry("not-resumed", `${run.workflow}: this worker cannot take the run ${run.id}`, reason);
    log.write({ ...entry, fields: { workflow: run.workflow, run_id: run.id } });
  };
  try {
    if (lapses >= MOST_LAPSES && run.owner !== QUEUED)
      throw new Failure(`${lapses} workers died or fell silent while they had the run`);
    if (!(await engine.restore(run)).usesDesktop || (await store.journal(run.id)).length === 0) return undefined;
    tell(notResumedUnasked(run));
    return { status: "running", owner: null, endedAt: null, outcome: null };
  } catch (reason) {
    if (!(reason instanceof Failure) || reason instanceof StoreUnavailable) throw reason;
    tell(reason);
    const outcome = writeOutcome(endedFromOutside("failed", reason.message, reason.hint));
    return { status: "failed", owner: null, endedAt: Date.now(), outcome };
  }
}
