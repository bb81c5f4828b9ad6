import type { Awaitable } from "../../model/awaitable.ts";

/** How long pure work may keep signals and time limits out. */
const LONGEST_STRETCH = 50;

/**
 * Starts tasks in order, with at most `limit` unfinished, until `count` have started or `isOver` says so. It stays
 * synchronous for as long as they do, but for a breath now and then. A task tells of failure through its own results.
 */
export function runPool(
  count: number,
  limit: number,
  start: (index: number) => Awaitable<void>,
  isOver: () => boolean,
): Awaitable<void> {
  let [next, running, isResting] = [0, 0, false];
  let stretchEnd = Date.now() + LONGEST_STRETCH;
  let ending: PromiseWithResolvers<void> | undefined;

  function follow(task: Promise<void>, onEnd: () => void): void {
    const { resolve, reject } = (ending ??= Promise.withResolvers());
    task
      .then(() => {
        onEnd();
        fill();
        if (running === 0 && !isResting) resolve();
      })
      .catch(reject);
  }

  function fill(): void {
    while (!isResting && running < limit && next < count && !isOver()) {
      if (next > 0 && Date.now() > stretchEnd) return rest();
      const task = start(next++);
      if (!(task instanceof Promise)) continue;
      running++;
      follow(task, () => running--);
    }
  }

  function rest(): void {
    isResting = true;
    follow(new Promise((resolve) => setImmediate(resolve)), () => {
      isResting = false;
      stretchEnd = Date.now() + LONGEST_STRETCH;
    });
  }

  fill();
  return ending?.promise;
}
