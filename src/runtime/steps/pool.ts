import type { Awaitable } from "../../model/awaitable.ts";

/**
 * Starts tasks in order, with at most `limit` unfinished. It stays synchronous for as long as they do.
 * A task tells of failure through its own results, as one that rejects leaves the others running.
 */
export function runPool(count: number, limit: number, start: (index: number) => Awaitable<void>): Awaitable<void> {
  let next = 0;
  const work = (): Awaitable<void> => {
    while (next < count) {
      const started = start(next++);
      if (started instanceof Promise) return started;
    }
    return undefined;
  };
  const lane = async (first: Promise<void>): Promise<void> => {
    for (let pending: Awaitable<void> = first; pending; pending = work()) await pending;
  };
  const lanes: Promise<void>[] = [];
  while (lanes.length < limit) {
    const pending = work();
    if (!(pending instanceof Promise)) break;
    lanes.push(lane(pending));
  }
  return lanes.length === 0 ? undefined : Promise.all(lanes).then(() => undefined);
}
