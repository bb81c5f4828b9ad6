import { type Chord, parseChord } from "../../../parser/kdl/chord.ts";
import { Failure } from "../../../source/errors.ts";
import type { ChordEvents, Chords } from "../backend.ts";
import { HeldChord } from "./held-chord.ts";

/** How one compositor binds a chord. It hands `words.press` or `words.release` to `Bindings.hear` at each event. */
export interface Binder {
  /** Called once, before the first `bind`. */
  listen(bindings: Bindings): Promise<void>;
  bind(chord: Chord, words: { readonly press: string; readonly release: string }): Promise<void>;
  unbind(chord: Chord): Promise<void>;
}

/** Chords bound through a compositor's own commands. */
export class Bindings implements Chords {
  readonly held = new HeldChord();
  readonly #binder: Binder;
  /** Each bound chord's id, which no other wflow uses. */
  readonly #ids = new Map<string, string>();
  #isListening = false;
  #events: ChordEvents | undefined;

  constructor(binder: Binder) {
    this.#binder = binder;
  }

  async bind(chords: readonly string[], events: ChordEvents): Promise<Map<string, Failure>> {
    this.#events = events;
    if (chords.length > 0 && !this.#isListening) {
      await this.#binder.listen(this);
      this.#isListening = true;
    }
    for (const chord of new Set(this.#ids.keys()).difference(new Set(chords))) {
      this.#ids.delete(chord);
      await this.#binder.unbind(parseChord(chord));
    }
    const refused = new Map<string, Failure>();
    for (const chord of chords.filter((each) => !this.#ids.has(each))) {
      await this.#bindOne(chord).catch((error: unknown) => {
        if (!(error instanceof Failure)) throw error;
        this.#ids.delete(chord);
        refused.set(chord, error);
      });
    }
    return refused;
  }

  hear(words: string): void {
    for (const [chord, id] of this.#ids) {
      if (words === `wflow release ${id}`) this.held.release();
      if (words !== `wflow press ${id}`) continue;
      this.held.press();
      this.#events?.press(chord);
    }
  }

  /** A compositor that reloads its configuration forgets our bindings. */
  async restore(): Promise<void> {
    for (const chord of this.#ids.keys()) await this.#bindOne(chord).catch(() => {});
  }

  #bindOne(chord: string): Promise<void> {
    const id = this.#ids.get(chord) ?? crypto.randomUUID();
    this.#ids.set(chord, id);
    return this.#binder.bind(parseChord(chord), { press: `wflow press ${id}`, release: `wflow release ${id}` });
  }
}
