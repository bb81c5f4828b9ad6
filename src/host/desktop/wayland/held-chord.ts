import { sleep } from "../../sleep.ts";

/** A compositor may never tell of a release, as when a modifier is let go first. */
const PATIENCE = 1000;
const POLL = 3;

/** Whether the chord that started a run is still down, as far as the compositor tells. */
export class HeldChord {
  #pressedAt = -Infinity;

  press(): void {
    this.#pressedAt = performance.now();
  }

  release(): void {
    this.#pressedAt = -Infinity;
  }

  async awaitRelease(signal: AbortSignal): Promise<void> {
    while (performance.now() - this.#pressedAt < PATIENCE) await sleep(POLL, signal);
  }
}
