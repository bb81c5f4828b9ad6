import type { XEvent } from "x11";
import { parseChord } from "../../../parser/kdl/chord.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";
import { OneAtATime } from "../../one-at-a-time.ts";
import type { ChordEvents, Chords } from "../backend.ts";
import { keysymOf } from "../keysyms.ts";
import { Connection, XError } from "./connection.ts";
import type { Hands } from "./hands.ts";
import { followKeymap, Keymap, MASK } from "./keymap.ts";

const ASYNCHRONOUS = 1;
const BAD_ACCESS = 10;
const MODIFIER_BITS = 0xff;

interface Grab {
  readonly keycode: number;
  /** A grab is for one exact state, so there is one for each way in which the locks can be set. */
  readonly states: readonly number[];
}

/** Global hotkeys, grabbed on a connection of their own. They follow a change of layout. */
export class XChords implements Chords {
  readonly #hands: Hands;
  readonly #grabs = new Map<string, Grab>();
  #x: Connection | undefined;
  #wanted: readonly string[] = [];
  #events: ChordEvents | undefined;
  #lastRelease: XEvent | undefined;
  readonly #updates = new OneAtATime();

  constructor(hands: Hands) {
    this.#hands = hands;
  }

  async bind(chords: readonly string[], events: ChordEvents): Promise<Map<string, Failure>> {
    if (chords.length === 0 && !this.#x) return new Map();
    this.#wanted = chords;
    this.#events = events;
    const x = (this.#x ??= await this.#connect());
    return this.#update(x, await Keymap.read(x));
  }

  close(): void {
    this.#x?.link.close();
  }

  async #connect(): Promise<Connection> {
    const x = await Connection.open();
    x.client.on("event", (event: XEvent) => this.#hear(event));
    followKeymap(x, (keymap) => this.#update(x, keymap));
    return x;
  }

  #hear(event: XEvent): void {
    if (event.name === "KeyRelease") this.#lastRelease = event;
    if (event.name !== "KeyPress") return;
    // A held key repeats as a release and a press at the same instant.
    if (this.#lastRelease?.keycode === event.keycode && this.#lastRelease.time === event.time) return;
    for (const [chord, { keycode, states }] of this.#grabs) {
      if (keycode !== event.keycode || !states.includes(event.buttons & MODIFIER_BITS)) continue;
      this.#hands.noteChord(keycode);
      this.#events?.press(chord);
    }
  }

  #update(x: Connection, keymap: Keymap): Promise<Map<string, Failure>> {
    return this.#updates.run(() => this.#regrab(x, keymap));
  }

  async #regrab(x: Connection, keymap: Keymap): Promise<Map<string, Failure>> {
    const wanted = new Map(this.#wanted.map((chord) => [chord, tryOrFailure(() => grabFor(chord, keymap))]));
    for (const [chord, grab] of this.#grabs) {
      if (JSON.stringify(grab) === JSON.stringify(wanted.get(chord))) continue;
      ungrab(x, grab);
      this.#grabs.delete(chord);
    }
    const refused = new Map<string, Failure>();
    // Grabbing again what we hold is harmless, and mends two chords that name the same keys.
    for (const [chord, grab] of wanted) {
      const failure = grab instanceof Failure ? grab : await tryGrab(x, grab);
      if (failure) refused.set(chord, failure);
      else if (!(grab instanceof Failure)) this.#grabs.set(chord, grab);
    }
    await x.sync();
    return refused;
  }
}

function grabFor(chord: string, keymap: Keymap): Grab {
  const { modifiers, key } = parseChord(chord);
  const lacking = (name: string): never => {
    throw new Failure(`the keyboard layout has no key \`${name}\``);
  };
  const place = keymap.find(keysymOf(key));
  const keycode = place?.keycode ?? keymap.keycodeWith(keysymOf(key)) ?? lacking(key);
  const masks = modifiers.map((modifier) => keymap.maskOf(modifier) || lacking(modifier));
  const state = masks.reduce((all, mask) => all | mask, place?.isShifted ? MASK.shift : 0);
  const numLock = keymap.maskOf("Num_Lock");
  return { keycode, states: [0, MASK.lock, numLock, MASK.lock | numLock].map((locks) => state | locks) };
}

async function tryGrab(x: Connection, grab: Grab): Promise<Failure | undefined> {
  const grabOne = (state: number): Promise<void> =>
    x.ask((client, done) => client.GrabKey(x.root, 0, state, grab.keycode, ASYNCHRONOUS, ASYNCHRONOUS, done));
  try {
    await Promise.all(grab.states.map(grabOne));
    return undefined;
  } catch (error) {
    if (!(error instanceof XError) || error.code !== BAD_ACCESS) throw error;
    ungrab(x, grab);
    return new Failure("another program holds it", { hint: "choose another chord, or free this one in that program" });
  }
}

function ungrab(x: Connection, { keycode, states }: Grab): void {
  for (const state of states) x.client.UngrabKey(x.root, keycode, state);
}
