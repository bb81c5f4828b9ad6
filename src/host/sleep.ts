import type { Awaitable } from "../model/awaitable.ts";
import { startTimer } from "../runtime/cancellation.ts";

/** On abort it rejects with the signal's reason. No time is too long for it. */
export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      stop();
      reject(signal?.reason);
    };
    const stop = startTimer(milliseconds, () => {
      signal?.removeEventListener("abort", abort);
      resolve();
    });
    signal?.addEventListener("abort", abort, { once: true });
  });
}

interface Polling {
  /** Both are in milliseconds. */
  readonly every: number;
  readonly within: number;
  readonly signal?: AbortSignal | undefined;
}

/** Whether the test came true in time. */
export async function pollUntil(test: () => Awaitable<boolean>, { every, within, signal }: Polling): Promise<boolean> {
  const deadline = performance.now() + within;
  while (!(await test())) {
    if (performance.now() >= deadline) return false;
    await sleep(every, signal);
  }
  return true;
}
