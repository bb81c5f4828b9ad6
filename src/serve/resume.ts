import { plural } from "../source/wording.ts";
import type { Engine } from "../store/engine.ts";
import type { Audience } from "../store/engine/execution.ts";
import { StoredFiles } from "../store/runs/bundle.ts";
import { eachRun } from "../store/runs/status.ts";
import type { Store, StoredRun } from "../store/store.ts";
import type { Services } from "./arming.ts";
import { faultEntry } from "./log.ts";

/**
 * Takes up the runs that an earlier server left unfinished: those of the workflows published here, and those started
 * in this working folder, whose file may since have gone. The rest are another server's, with its folder and secrets.
 */
export async function resumeOwnRuns(
  engine: Engine,
  { store, log }: Pick<Services, "store" | "log">,
  published: ReadonlySet<string>,
  audience: Audience,
): Promise<number> {
  const folders = await foldersOfUnfinishedRuns(store);
  const isOurs = (run: StoredRun): boolean => published.has(run.workflow) || folders.get(run.bundle) === process.cwd();
  const { resumed, left } = await engine.resumeInterrupted(isOurs, audience);
  if (resumed.length > 0)
    log.write({ level: "info", event: "resumed", message: `resumed ${plural(resumed.length, "run")}` });
  for (const { run, reason } of left) {
    const entry = faultEntry("not-resumed", `${run.workflow}: the run ${run.id} is not resumed`, reason);
    log.write({ ...entry, level: "warning", fields: { workflow: run.workflow, run_id: run.id } });
  }
  return resumed.length;
}

/** By bundle. */
async function foldersOfUnfinishedRuns(store: Store): Promise<Map<string, string | undefined>> {
  const folders = new Map<string, string | undefined>();
  for await (const run of eachRun(store, { status: "running" })) {
    if (folders.has(run.bundle)) continue;
    const bundle = await store.bundle(run.bundle);
    folders.set(run.bundle, bundle && new StoredFiles(bundle).manifest.folder);
  }
  return folders;
}
