import type { FollowUp } from "../../model/host/ledger.ts";
import { newRunId } from "../../runtime/run-id.ts";
import { Failure } from "../../source/errors.ts";
import { Records } from "../records.ts";
import { QUEUED, type Store, type StoredRun } from "../store.ts";
import { StoredFiles } from "./bundle.ts";
import { runNamed } from "./status.ts";

/** By id, those that no server has taken up yet. */
const waitingIn = (store: Store): Records => new Records(store, "follow-up-waiting");

/** Stores a run that nobody has, with the text and payload of the one that asks. One step gets one, ever. */
export async function storeFollowUp(store: Store, runId: string, step: string, followUp: FollowUp): Promise<string> {
  const [made, key] = [new Records(store, "follow-up"), `${runId}/${step}`];
  const earlier = await made.get(key);
  if (earlier !== undefined) return earlier;
  const asker = await runNamed(store, runId);
  const { bundle } = await StoredFiles.of(store, asker.bundle);
  const [id, input] = [newRunId(), JSON.stringify({ ...JSON.parse(asker.input), followUp })];
  const state = { status: "running", owner: store.hasQueue ? QUEUED : null, endedAt: null, outcome: null } as const;
  const run = {
    id,
    workflow: asker.workflow,
    parent: null,
    origin: "serve",
    startedAt: Date.now(),
    input,
    ...state,
  } as const;
  const changes = [...made.swapping(key, undefined, id), ...(store.hasQueue ? [] : [waitingIn(store).setting(id, "")])];
  if (await store.commit([...changes, { kind: "add-run", run, bundle }])) return id;
  throw new Failure("another process has taken over the step");
}

/** The follow-ups that no process has taken up. One that has been is struck from the list. */
export async function unclaimedFollowUps(store: Store): Promise<StoredRun[]> {
  const waiting = waitingIn(store);
  const unclaimed: StoredRun[] = [];
  for (const { key: id } of await waiting.list()) {
    const run = await store.run(id);
    if (run?.status === "running" && run.owner === null) unclaimed.push(run);
    else await waiting.set(id, undefined);
  }
  return unclaimed;
}
