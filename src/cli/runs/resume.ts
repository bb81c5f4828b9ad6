import { homePath } from "../../host/home.ts";
import { Failure, reasonOf } from "../../source/errors.ts";
import { runNamed } from "../../store/runs/status.ts";
import { setMaxValueBytes } from "../../value/size.ts";
import { setExitStatus, watchForInterruption } from "../lifetime.ts";
import type { RunFlags } from "../run/flags.ts";
import { Launcher } from "../run/launcher.ts";
import { runOnce } from "../run/once.ts";
import { outcomeOf, Storage } from "../run/storage.ts";

/** Goes on with a stored run, and prints and exits as `run` does. */
export async function resumeRun(id: string, flags: RunFlags): Promise<void> {
  const cancellation = watchForInterruption();
  await using storage = new Storage(cancellation);
  const { store, host, engine } = storage;
  const run = await runNamed(store, id);
  const { program, files } = await engine.restore(run);
  setMaxValueBytes(files.manifest.maxValueBytes);
  const launcher = new Launcher(program, flags, host, cancellation, async ({ listener, printing }) =>
    outcomeOf(await engine.resume(run, { listener, printing })),
  );
  // After the launcher has opened the trace file, whose path is the user's.
  enter(files.manifest.folder);
  setExitStatus(await runOnce(launcher, undefined, flags));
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
