import type { Value } from "../../value/value.ts";
import { EXIT, OutputClosed } from "../lifetime.ts";
import { describeError } from "../print/failure.ts";
import { isTerminal } from "../print/palette.ts";
import { StepProgress } from "../print/progress.ts";
import { print, standardOutput, tell } from "../streams.ts";
import type { RunFlags } from "./flags.ts";
import type { Launcher } from "./launcher.ts";

/** One run. Gives the exit status. */
export async function runOnce(launcher: Launcher, payload: Value | undefined, flags: RunFlags): Promise<number> {
  const progress = isTerminal("stderr") && !flags.trace && !flags.dryRun ? await StepProgress.create() : undefined;
  // Steps may write to it unseen, and its closing must still be noticed.
  standardOutput();
  const { outcome, output } = await launcher.launch({ payload, listener: progress?.hear.bind(progress) });
  if (launcher.cancellation.reason instanceof OutputClosed) return EXIT.ok;
  if (output !== undefined) print(output);
  for (const error of outcome.errors) tell(describeError(error));
  return outcome.status === "succeeded" || outcome.status === "skipped" ? EXIT.ok : EXIT.runFailed;
}
