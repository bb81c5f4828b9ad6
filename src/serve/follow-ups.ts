import type { Engine } from "../store/engine.ts";
import type { Audience } from "../store/engine/execution.ts";
import { StoredFiles } from "../store/runs/bundle.ts";
import { unclaimedFollowUps } from "../store/runs/follow-ups.ts";
import type { Services } from "./arming.ts";
import { faultEntry } from "./log.ts";

const PAUSE = 1000;

/** Takes up the follow-ups that are stored while the server runs, by it or by `wflow run`, until the signal ends that. */
export async function watchFollowUps(
  engine: Engine,
  { store, log, host }: Omit<Services, "listen">,
  published: ReadonlySet<string>,
  audience: Audience,
  signal: AbortSignal,
): Promise<void> {
  const considered = new Set<string>();
  while (!signal.aborted) {
    try {
      for (const run of await unclaimedFollowUps(store)) {
        if (considered.has(run.id)) continue;
        const { folder } = (await StoredFiles.of(store, run.bundle)).manifest;
        considered.add(run.id);
        if (published.has(run.workflow) || folder === process.cwd()) await engine.resume(run, audience);
      }
    } catch (error) {
      log.write({
        ...faultEntry("not-resumed", "a follow-up run is not taken up", error),
        level: "warning",
        recurs: true,
      });
    }
    await host.sleep(PAUSE, signal).catch(() => {});
  }
}
