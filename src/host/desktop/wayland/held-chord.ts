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

  get isDown(): boolean {
    return performance.now() - this.#pressedAt < PATIENCE;
  }

  async awaitRelease(): Promise<void> {
    while (this.isDown) await sleep(POLL);
  }
}
