import os from "node:os";
import { Cancellation, Cancelled } from "../runtime/cancellation.ts";
import { codeOf, reasonOf } from "../source/errors.ts";
import { flushStreams, onOutputError, tell } from "./streams.ts";

export const EXIT = { ok: 0, nothingRan: 1, runFailed: 2 } as const;

const SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM"] as const;
const GRACE_AFTER_INTERRUPTION = 200;

/** What a signal or a closed pipe has decided, whatever the command goes on to say. */
let finalStatus: number | undefined;
const everything = new Cancellation();
const interruption = Promise.withResolvers<void>();

export function setExitStatus(status: number): void {
  process.exitCode = finalStatus ?? status;
}

export class OutputClosed extends Cancelled {}

function stop(status: number, reason: Cancelled): void {
  process.exitCode = finalStatus ??= status;
  everything.cancel(reason);
  interruption.resolve();
}

/** A reader that goes away ends the command quietly. Any other failure to write is an error. */
export function watchOutput(): void {
  onOutputError((error) => {
    const isClosed = codeOf(error) === "EPIPE" || codeOf(error) === "ECONNRESET";
    if (!isClosed && !everything.reason) tell(`wflow: cannot write to standard output: ${reasonOf(error)}`);
    stop(
      isClosed ? Number(process.exitCode ?? EXIT.ok) : EXIT.runFailed,
      new OutputClosed("standard output was closed"),
    );
  });
}

/** The scope of all that a command runs. From now on a signal cancels it, instead of ending the process. */
export function watchForInterruption(): Cancellation {
  for (const signal of SIGNALS) {
    process.on(signal, () => stop(128 + os.constants.signals[signal], new Cancelled(`interrupted by ${signal}`)));
  }
  return everything;
}

/** Waits for our output to be taken, but not for long once we have been told to stop. */
export async function exit(): Promise<never> {
  const patience = interruption.promise.then(
    () => new Promise((resolve) => setTimeout(resolve, GRACE_AFTER_INTERRUPTION)),
  );
  await Promise.race([flushStreams(), patience]);
  process.exit();
}
