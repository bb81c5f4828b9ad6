import path from "node:path";
import { homePath } from "../../host/home.ts";
import { Failure, reasonOf } from "../../source/errors.ts";
import { StoredFiles } from "../../store/runs/bundle.ts";
import { runNamed } from "../../store/runs/status.ts";
import type { Store } from "../../store/store.ts";
import { setMaxValueBytes } from "../../value/size.ts";
import { setExitStatus, watchForInterruption } from "../lifetime.ts";
import type { RunFlags } from "../run/flags.ts";
import { Launcher } from "../run/launcher.ts";
import { runOnce } from "../run/once.ts";
import { Storage, storedBy } from "../run/storage.ts";

/** Goes on with a stored run, and prints and exits as `run` does. */
export async function resumeRun(store: Store, id: string, flags: RunFlags): Promise<void> {
  const cancellation = watchForInterruption();
  await using storage = new Storage(cancellation, store, flags.integrations);
  const { host, engine } = storage;
  const run = await runNamed(store, id);
  const { manifest } = await StoredFiles.of(store, run.bundle);
  const traceFile = flags.traceFile && path.resolve(flags.traceFile);
  // A queue's runs are at home in the working folder of any worker.
  if (!store.hasQueue) enter(manifest.folder);
  setMaxValueBytes(manifest.maxValueBytes);
  const deployment = await engine.restore(run);
  const stored = storedBy(deployment, ({ listener, listenerFor, printing, warn }) =>
    engine.resume(run, { listener, listenerFor, printing, warn }),
  );
  const launcher = new Launcher(deployment.program, { ...flags, traceFile }, host, cancellation, stored);
  setExitStatus(await runOnce(launcher, undefined, flags));
  await engine.settle();
}

/** Commands with relative paths must never run somewhere else. */
function enter(folder: string): void {
  // It may be relative to where we are now.
  process.env["WFLOW_HOME"] &&= homePath();
  try {
    process.chdir(folder);
  } catch (error) {
    throw new Failure(`the run was started in ${folder}, which cannot be entered: ${reasonOf(error)}`, {
      hint: "make that folder again",
    });
  }
}
