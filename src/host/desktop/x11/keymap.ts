import { OneAtATime } from "../../one-at-a-time.ts";
import { characterOf, keysymOf } from "../keysyms.ts";
import type { Connection } from "./connection.ts";

/** Bits of an event's state that mean the same on every server. */
export const MASK = { shift: 1, lock: 2, control: 4 } as const;

/** Where a keysym is on the keyboard. */
export interface Place {
  readonly keycode: number;
  readonly isShifted: boolean;
}

export const isKeypad = (keysym: number): boolean => keysym >= 0xff80 && keysym <= 0xffbd;

export const readModifiers = (x: Connection): Promise<number[][]> =>
  x.ask((client, done) => client.GetModifierMapping(done));

/** The server's layout at one moment. */
export class Keymap {
  readonly #rows: ReadonlyMap<number, readonly number[]>;
  /** The keycodes of each of the eight modifier bits. */
  readonly #modifiers: readonly (readonly number[])[];
  /** By character where there is one, as a character can have two keysyms. */
  readonly #places = new Map<string | number, Place>();

  private constructor(rows: ReadonlyMap<number, readonly number[]>, modifiers: readonly (readonly number[])[]) {
    this.#rows = rows;
    this.#modifiers = modifiers;
    for (const [keycode, [plain = 0, shifted = 0]] of rows) {
      // What such a key gives depends on Num Lock.
      if (isKeypad(shifted) && shifted !== plain) continue;
      this.#note(characterOf(plain) ?? plain, { keycode, isShifted: false });
      // The second column of other keys may need another modifier, as Break does.
      this.#note(characterOf(shifted), { keycode, isShifted: true });
    }
  }

  static async read(x: Connection): Promise<Keymap> {
    const { min_keycode: first, max_keycode: last } = x.display;
    const [rows, modifiers] = await Promise.all([
      x.ask<number[][]>((client, done) => client.GetKeyboardMapping(first, last - first + 1, done)),
      readModifiers(x),
    ]);
    return new Keymap(new Map(rows.map((row, index) => [first + index, row])), modifiers);
  }

  find(keysym: number): Place | undefined {
    return this.#places.get(characterOf(keysym) ?? keysym);
  }

  /** A key that has the keysym in either of its first two columns, whatever it takes to get it. */
  keycodeWith(keysym: number): number | undefined {
    return this.#rows.entries().find(([, [plain, shifted]]) => plain === keysym || shifted === keysym)?.[0];
  }

  row(keycode: number): readonly number[] {
    return this.#rows.get(keycode) ?? [];
  }

  /** The state bit that a key such as `alt` or `Num_Lock` sets, or 0. */
  maskOf(key: string): number {
    const keysym = keysymOf(key);
    const index = this.#modifiers.findIndex((keycodes) => keycodes.some((each) => this.row(each).includes(keysym)));
    return index < 0 ? 0 : 1 << index;
  }

  isModifier(keycode: number): boolean {
    return this.#modifiers.some((keycodes) => keycodes.includes(keycode));
  }

  /** Keycodes that stand for nothing. Toolkits take the lowest, 8, for no key at all. */
  spareKeycodes(): number[] {
    const isSpare = (keycode: number): boolean => this.row(keycode).every((keysym) => keysym === 0);
    return [...this.#rows.keys()].filter((keycode) => keycode > 8 && isSpare(keycode) && !this.isModifier(keycode));
  }

  #note(meaning: string | number | undefined, place: Place): void {
    if (meaning && !this.#places.has(meaning)) this.#places.set(meaning, place);
  }
}

/** Calls back with each new layout. The server tells only a connection that has not asked for XKB. */
export function followKeymap(x: Connection, onChange: (keymap: Keymap) => unknown): void {
  let isStale = false;
  const readings = new OneAtATime();
  const read = async (): Promise<void> => {
    isStale = false;
    await onChange(await Keymap.read(x));
  };
  x.client.on("event", ({ name }: { name: string }) => {
    if (name !== "MappingNotify" || isStale) return;
    isStale = true;
    readings.run(read).catch(() => {});
  });
}
