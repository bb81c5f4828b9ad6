import { Failure } from "../../source/errors.ts";
import { sleep } from "../sleep.ts";

const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 2000;

/** Asks until there is an answer, or the signal ends it. A node that fails is asked again, and `onFailure` hears why. */
export async function poll<T>(
  look: () => Promise<T | undefined>,
  signal: AbortSignal,
  onFailure: (failure: Failure) => void,
): Promise<T> {
  for (let pause = FIRST_PAUSE; ; pause = Math.min(pause * 1.5, LONGEST_PAUSE)) {
    try {
      const found = await look();
      if (found !== undefined) return found;
    } catch (error) {
      if (signal.aborted || !(error instanceof Failure)) throw error;
      onFailure(error);
    }
    await sleep(pause, signal);
  }
}

/** Whether the step's own time is up, as opposed to the run being stopped. */
export const hasTimedOut = ({ reason }: AbortSignal): boolean =>
  reason instanceof Failure && reason.type === "TimeoutError";
