import { sleep } from "../../host/sleep.ts";
import { Failure } from "../../source/errors.ts";
import type { Store, StoredRun } from "../store.ts";
import { notifying, POLL_INTERVAL } from "./inbox.ts";
import { questionsIn } from "./interactions.ts";
import { endedFromOutside, readInput, writeOutcome } from "./outcome.ts";
import { eachRun, isUnattended, runNamed, unchanged } from "./status.ts";

export const CANCELLED_BY_REQUEST = "the run was cancelled";

/** Cancels a run, whichever process has it, and waits for it to stop. Gives it as it ended, which may be otherwise. */
export async function cancelRun(store: Store, id: string, signal: AbortSignal): Promise<StoredRun> {
  let run = await runNamed(store, id);
  if (run.status !== "running") throw new Failure(`the run ${id} has already ended: its status is ${run.status}`);
  for (let told: string | undefined; run.status === "running"; run = await runNamed(store, id)) {
    if (run.owner === null || (await isUnattended(store, run))) await cancelInterrupted(store, run);
    else if (run.owner === told) await sleep(POLL_INTERVAL / 2, signal);
    else await store.commit([notifying(store, (told = run.owner), { runId: id, kind: "cancel" })]);
  }
  return run;
}

async function cancelInterrupted(store: Store, run: StoredRun): Promise<void> {
  const outcome = writeOutcome(endedFromOutside("cancelled", CANCELLED_BY_REQUEST));
  const state = { status: "cancelled", owner: null, endedAt: Date.now(), outcome } as const;
  const questions = questionsIn(store);
  const withdrawals = (await questions.list(`${run.id}/`)).map(({ key }) => questions.setting(key, undefined));
  if (!(await store.commit([unchanged(run), { kind: "update-run", id: run.id, state }, ...withdrawals]))) return;
  for await (const child of eachRun(store, { parent: run.id, status: "running" })) {
    const isWaitedFor = readInput(child).caller?.kind !== "detached";
    if (isWaitedFor && (await isUnattended(store, child))) await cancelInterrupted(store, child);
  }
}
