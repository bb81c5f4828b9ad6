import v8 from "node:v8";

const RUNS_TO_SIZE_THE_HEAP = 30_000;

/** V8 doubles its young generation for as long as anything survives in it, which gains a steady stream nothing. */
export class SteadyHeap {
  #runsLeft = RUNS_TO_SIZE_THE_HEAP;

  count(runs: number): void {
    if (this.#runsLeft > 0 && (this.#runsLeft -= runs) <= 0) v8.setFlagsFromString("--semi-space-growth-factor=1");
  }
}
