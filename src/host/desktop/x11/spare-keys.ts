import { Failure } from "../../../source/errors.ts";
import { formatDuration } from "../../../source/wording.ts";
import { sleep } from "../../sleep.ts";
import { awaitCatchingUp, PATIENCE } from "./catching-up.ts";
import type { Connection } from "./connection.ts";
import type { Keymap, Place } from "./keymap.ts";

/** A window looks a key up only when it comes to it, which not every window lets us see. */
const READING_TIME = { least: 400, most: 3000, aChange: 20, aKey: 2 } as const;

/** Gives keysyms that the layout lacks a keycode for a while. */
export class SpareKeys {
  readonly #x: Connection;
  readonly #keymap: Keymap;
  readonly #spares: readonly number[];
  readonly #lent = new Map<number, number>();
  readonly #changed = new Set<number>();

  constructor(x: Connection, keymap: Keymap) {
    this.#x = x;
    this.#keymap = keymap;
    this.#spares = keymap.spareKeycodes();
  }

  /** Where the keysym is, once a spare has been lent to it if need be. Undefined when all the spares are lent. */
  place(keysym: number): Place | undefined {
    const place = this.#keymap.find(keysym);
    if (place) return place;
    if (this.#spares.length === 0) {
      throw new Failure("the keyboard layout lacks a key that this step needs, and has no unused keycode to lend it", {
        hint: "put the text on the `clipboard` and paste it",
      });
    }
    const keycode = this.#lent.get(keysym) ?? this.#lend(keysym);
    return keycode === undefined ? undefined : { keycode, isShifted: false };
  }

  /** Frees the spares for other keysyms, once the window has read the keys that were just sent. */
  async free(keysSent: number, signal?: AbortSignal): Promise<void> {
    const count = this.#lent.size;
    if (count === 0) return;
    this.#lent.clear();
    await this.#x.sync();
    const { least, most, aChange, aKey } = READING_TIME;
    await sleep(Math.min(most, least + count * aChange + keysSent * aKey));
    if (await awaitCatchingUp(this.#x, signal)) return;
    throw new Failure(
      `the window read no keys for ${formatDuration(PATIENCE)}, and will lose those that the layout lacks`,
    );
  }

  /** Leaves the layout as it was, whatever the window does. */
  async takeBack(keysSent: number, signal?: AbortSignal): Promise<void> {
    try {
      await this.free(keysSent, signal);
    } finally {
      for (const keycode of this.#changed) this.#bind(keycode, 0);
      await this.#x.sync();
    }
  }

  #lend(keysym: number): number | undefined {
    const keycode = this.#spares[this.#lent.size];
    if (keycode === undefined) return undefined;
    this.#lent.set(keysym, keycode);
    this.#changed.add(keycode);
    this.#bind(keycode, keysym);
    return keycode;
  }

  /** With one column alone, the server would make a capital letter the shifted form of a small one. */
  #bind(keycode: number, keysym: number): void {
    this.#x.client.ChangeKeyboardMapping(keycode, 2, [keysym, keysym]);
  }
}
