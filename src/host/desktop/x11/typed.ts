import type { Typed } from "../backend.ts";
import { characterOf, keysymOf } from "../keysyms.ts";
import { isKeypad, type Keymap, MASK } from "./keymap.ts";

const SECOND_GROUP = 1 << 13;
/** A keypad's keysyms are ASCII codes from here. */
const KEYPAD_BASE = 0xff80;

/** Each dead key's combining mark, and what it gives before a space. */
const ACCENTS = new Map(
  Object.entries({
    dead_grave: "\u0300`",
    dead_acute: "\u0301'",
    dead_circumflex: "\u0302^",
    dead_tilde: "\u0303~",
    dead_diaeresis: '\u0308"',
    dead_cedilla: "\u0327¸",
  }).map(([name, [mark = "", alone = ""]]) => [keysymOf(name), { mark, alone }]),
);

/** Works out the characters that the user's key presses give. */
export class TypedText {
  keymap: Keymap;
  readonly #onTyped: (typed: Typed) => void;
  #accent: { mark: string; alone: string } | undefined;

  constructor(keymap: Keymap, onTyped: (typed: Typed) => void) {
    this.keymap = keymap;
    this.#onTyped = onTyped;
  }

  press(keycode: number, state: number): void {
    const { keymap } = this;
    if (keymap.isModifier(keycode) || keymap.row(keycode)[0] === keysymOf("ISO_Level3_Shift")) return;
    if (state & (MASK.control | keymap.maskOf("alt") | keymap.maskOf("super"))) return this.interrupt();
    const keysym = this.#keysymAt(keycode, state);
    const accent = this.#accent;
    this.#accent = ACCENTS.get(keysym);
    if (this.#accent) return;
    if (keysym === keysymOf("BackSpace")) return this.#onTyped(accent ? undefined : "\b");
    const character = characterOf(
      isKeypad(keysym) && keysym >= keysymOf("KP_Multiply") ? keysym - KEYPAD_BASE : keysym,
    );
    if (character === undefined) return this.interrupt();
    const cased = state & MASK.lock ? swapCase(character) : character;
    if (!accent) return this.#onTyped(cased);
    this.#onTyped(cased === " " ? accent.alone : (cased + accent.mark).normalize());
  }

  interrupt(): void {
    this.#accent = undefined;
    this.#onTyped(undefined);
  }

  /** A row has two columns for the first layout, two for the second, and then the first's two for AltGr. */
  #keysymAt(keycode: number, state: number): number {
    const hasAltGr = state & this.keymap.maskOf("ISO_Level3_Shift");
    const column = state & SECOND_GROUP ? 2 : 0;
    const [plain = 0, shifted = 0] = this.keymap.row(keycode).slice(hasAltGr ? 4 : column);
    const isNumLocked = isKeypad(shifted) && Boolean(state & this.keymap.maskOf("Num_Lock"));
    return Boolean(state & MASK.shift) === isNumLocked ? plain : shifted || plain;
  }
}

function swapCase(character: string): string {
  const swapped = character === character.toLowerCase() ? character.toUpperCase() : character.toLowerCase();
  return swapped.length === character.length ? swapped : character;
}
