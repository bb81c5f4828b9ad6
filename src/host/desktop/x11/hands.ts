import { sleep } from "../../sleep.ts";
import type { Connection } from "./connection.ts";
import { readModifiers } from "./keymap.ts";

const PATIENCE = 2000;
const POLL = 3;

/** The keys that the user holds, which would mix with ours. */
export class Hands {
  /** Keycodes that wflow holds, and so the user does not. */
  readonly ours = new Set<number>();
  readonly #x: Connection;
  #chordKey: number | undefined;
  #typedKey: number | undefined;
  /** Keys that stayed down through one wait. They are meant to be down, and are not waited for again. */
  #outlasted = new Set<number>();

  constructor(x: Connection) {
    this.#x = x;
  }

  noteChord(keycode: number): void {
    this.#chordKey = keycode;
    this.#outlasted.clear();
  }

  /** The key may have ended a hotstring, and cannot be pressed again while it is down. */
  noteTyped(keycode: number): void {
    this.#typedKey = keycode;
  }

  async awaitRelease(signal: AbortSignal): Promise<void> {
    for (const start = performance.now(); ; await sleep(POLL, signal)) {
      const held = await this.#held(this.#chordKey, this.#typedKey);
      this.#outlasted = this.#outlasted.intersection(held);
      if (held.isSubsetOf(this.#outlasted)) break;
      if (performance.now() - start < PATIENCE) continue;
      // While a chord is down the server gives every key to its owner, and none to the window.
      if (this.#chordKey === undefined) this.#outlasted = held;
      else await this.#lift(held);
      break;
    }
    this.#chordKey = undefined;
  }

  async liftModifiers(): Promise<void> {
    await this.#lift(await this.#held());
  }

  /** They are never pressed again: the user may have let go by then. */
  async #lift(keycodes: ReadonlySet<number>): Promise<void> {
    for (const keycode of keycodes) this.#x.fakeKey(keycode, false);
    await this.#x.sync();
  }

  /** Which of the modifiers, and of some other keys, the user holds. */
  async #held(...others: (number | undefined)[]): Promise<Set<number>> {
    const [bits, modifiers] = await Promise.all([
      this.#x.ask<Buffer>((client, done) => client.QueryKeymap(done)),
      readModifiers(this.#x),
    ]);
    const isDown = (keycode: number): boolean => Boolean((bits[keycode >> 3] ?? 0) & (1 << (keycode & 7)));
    return new Set([...modifiers.flat(), ...others.filter((each) => each !== undefined)].filter(isDown)).difference(
      this.ours,
    );
  }
}
