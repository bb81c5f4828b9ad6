import type { Chord } from "../../../parser/kdl/chord.ts";
import { Failure } from "../../../source/errors.ts";
import { sleep } from "../../sleep.ts";
import type { Keyboard } from "../backend.ts";
import { characterOf, keysymOf } from "../keysyms.ts";
import { nutKey } from "../nut.ts";
import type { Addon } from "./addon.ts";
import type { Connection } from "./connection.ts";
import type { Hands } from "./hands.ts";
import { Keymap, MASK, type Place } from "./keymap.ts";
import { asOwnKeys } from "./own-keys.ts";
import { SpareKeys } from "./spare-keys.ts";

/** So many keys are sent between looks at the signal. */
const BURST = 64;

export class XKeyboard implements Keyboard {
  readonly #x: Connection;
  readonly #hands: Hands;
  readonly #addon: Addon | undefined;
  /** How to release each key that is down. */
  readonly #held = new Map<string, () => Promise<void>>();

  constructor(x: Connection, hands: Hands, addon: Addon | undefined) {
    this.#x = x;
    this.#hands = hands;
    this.#addon = addon;
  }

  async type(text: string, delay: number, signal: AbortSignal): Promise<void> {
    await this.liftModifiers();
    const keymap = await Keymap.read(this.#x);
    const keysyms = Array.from(text, keysymOf);
    const spares = new SpareKeys(this.#x, keymap);
    let unread = 0;
    const typeAll = async (): Promise<void> => {
      for (let sent = 0; sent < keysyms.length; unread = 0) {
        for (const place of placeLeading(keysyms.values().drop(sent), spares)) {
          if (sent > 0 && delay > 0) await sleep(delay, signal);
          else if (sent % BURST === 0) await this.#x.sync();
          signal.throwIfAborted();
          this.#strike(this.#keycodesFor(place, keymap));
          sent++;
          unread = delay > 0 ? 1 : unread + 1;
        }
        await spares.free(unread, signal);
      }
    };
    await asOwnKeys(this.#x, () => this.#withPlainState(typeAll)).finally(() => spares.takeBack(unread, signal));
  }

  async tap({ modifiers, key }: Chord): Promise<void> {
    const keymap = await Keymap.read(this.#x);
    const keys = [...new Set([...modifiers, key])].filter((each) => !this.#held.has(each));
    const tap = async (): Promise<void> => {
      try {
        for (const each of keys) await this.#press(each, keymap);
      } finally {
        await this.#releaseAll(keys.toReversed());
      }
    };
    await this.#sending(key, tap);
  }

  async toggle(key: string, isDown: boolean): Promise<void> {
    if (!isDown && this.#held.has(key)) return this.#release(key);
    const keymap = await Keymap.read(this.#x);
    if (isDown) return this.#sending(key, () => this.#press(key, keymap));
    const place = keymap.find(keysymOf(key));
    if (place) this.#x.fakeKey(place.keycode, false);
    await this.#x.sync();
  }

  liftModifiers(): Promise<void> {
    return this.#hands.liftModifiers();
  }

  /** The locks are left alone for a key that is no character, as it may be one that sets them. */
  async #sending(key: string, action: () => Promise<void>): Promise<void> {
    const isCharacter = characterOf(keysymOf(key)) !== undefined;
    await asOwnKeys(this.#x, isCharacter ? () => this.#withPlainState(action) : action);
  }

  async #press(key: string, keymap: Keymap): Promise<void> {
    const keysym = keysymOf(key);
    const spares = new SpareKeys(this.#x, keymap);
    const keycodes = placeLeading([keysym], spares).flatMap((place) => this.#keycodesFor(place, keymap));
    // The addon loses a key's shift, and ends the process on a key that the layout lacks.
    const name = keymap.find(keysym)?.isShifted === false ? nutKey(key) : undefined;
    const send = (isDown: boolean): void => {
      if (this.#addon && name) this.#addon((nut) => nut.keyToggle(name, isDown ? "down" : "up"));
      else for (const keycode of isDown ? keycodes : keycodes.toReversed()) this.#x.fakeKey(keycode, isDown);
    };
    await this.#x.sync();
    send(true);
    for (const keycode of keycodes) this.#hands.ours.add(keycode);
    this.#held.set(key, async () => {
      for (const keycode of keycodes) this.#hands.ours.delete(keycode);
      send(false);
      await spares.takeBack(1);
    });
  }

  async #release(key: string): Promise<void> {
    const release = this.#held.get(key);
    this.#held.delete(key);
    await release?.();
  }

  /** A release that fails must not keep the other keys down. */
  async #releaseAll(keys: readonly string[]): Promise<void> {
    const [key, ...others] = keys;
    if (key !== undefined) await this.#release(key).finally(() => this.#releaseAll(others));
  }

  #strike(keycodes: readonly number[]): void {
    for (const keycode of keycodes) this.#x.fakeKey(keycode, true);
    for (const keycode of keycodes.toReversed()) this.#x.fakeKey(keycode, false);
  }

  #keycodesFor({ keycode, isShifted }: Place, keymap: Keymap): number[] {
    if (!isShifted) return [keycode];
    const shift = keymap.find(keysymOf("shift"))?.keycode;
    if (shift === undefined) throw new Failure("the keyboard layout has no shift key");
    return this.#hands.ours.has(shift) ? [keycode] : [shift, keycode];
  }

  /** Runs `action` with Caps Lock off and the first of the user's layouts active, as `Keymap` assumes. */
  async #withPlainState(action: () => Promise<void>): Promise<void> {
    const xkb = await this.#x.extension("xkb");
    if (!xkb) return action();
    const state = await this.#x.ask<{ lockedMods: number; lockedGroup: number }>((_, done) =>
      xkb.GetState(xkb.UseCoreKbd, done),
    );
    const capsLock = state.lockedMods & MASK.lock;
    if (capsLock === 0 && state.lockedGroup === 0) return action();
    const lock = (modifiers: number, group: number): void =>
      xkb.LatchLockState(xkb.UseCoreKbd, MASK.lock, modifiers, true, group, 0, 0, false, 0);
    lock(0, 0);
    await action().finally(() => lock(capsLock, state.lockedGroup));
  }
}

/** The places of as many of the keysyms, from the first, as the spare keys allow. */
function placeLeading(keysyms: Iterable<number>, spares: SpareKeys): Place[] {
  const places = [];
  for (const keysym of keysyms) {
    const place = spares.place(keysym);
    if (!place) break;
    places.push(place);
  }
  return places;
}
