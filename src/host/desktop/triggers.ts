import type { TriggerListener } from "../../model/host/desktop.ts";
import { Failure, messageOf } from "../../source/errors.ts";
import { OneAtATime } from "../one-at-a-time.ts";
import { type Backend, BIND_IT_YOURSELF, contains, type Typed } from "./backend.ts";

const textOf = ({ trigger }: TriggerListener): string => (trigger.kind === "chord" ? trigger.chord : trigger.text);

const unsupported = (kind: string): Failure =>
  new Failure(`wflow cannot hear ${kind}s on this desktop`, { hint: BIND_IT_YOURSELF });

/** The chords and hotstrings that are armed, with their gates. */
export class Triggers {
  readonly #backend: Backend;
  readonly #erase: (count: number) => Promise<void>;
  readonly #chords = new Set<TriggerListener>();
  readonly #hotstrings = new Set<TriggerListener>();
  #stopWatching: (() => void) | undefined;
  readonly #binding = new OneAtATime();
  /** The last characters typed, and no more than the hotstrings need. */
  #typed: string[] = [];

  constructor(backend: Backend, erase: (count: number) => Promise<void>) {
    this.#backend = backend;
    this.#erase = erase;
  }

  async arm(listener: TriggerListener): Promise<void> {
    const { kind, gate } = listener.trigger;
    await (kind === "chord" ? this.#armChord(listener) : this.#armHotstring(listener));
    if (gate && !(await this.#backend.windows.focused()))
      listener.warn("this desktop does not tell which window has the focus, so the trigger fires in every window");
  }

  async disarm(listener: TriggerListener): Promise<void> {
    if (this.#chords.delete(listener)) await this.#bind();
    if (!this.#hotstrings.delete(listener) || this.#hotstrings.size > 0) return;
    this.#stopWatching?.();
    this.#stopWatching = undefined;
    this.#typed = [];
  }

  /** Steps aside while wflow itself presses an armed chord, so that it reaches the window and starts no run. */
  async letThrough(chord: string, press: () => Promise<void>): Promise<void> {
    if (this.#listenersOf(chord).length === 0) return press();
    await this.#bind(chord);
    await press().finally(() => this.#bind());
  }

  async #armChord(listener: TriggerListener): Promise<void> {
    this.#chords.add(listener);
    try {
      const refusal = (await this.#bind()).get(textOf(listener));
      if (refusal) throw refusal;
    } catch (error) {
      await this.disarm(listener).catch(() => {});
      throw error;
    }
  }

  async #armHotstring(listener: TriggerListener): Promise<void> {
    // Two that were armed at once would each start a watch, and every key would count twice.
    await this.#binding.run(async () => {
      if (!this.#backend.watchTyping) throw unsupported("hotstring");
      this.#stopWatching ??= await this.#backend.watchTyping((typed) => this.#onTyped(typed));
      this.#hotstrings.add(listener);
    });
  }

  /** Binds the armed chords, one call after another. Gives the reason for each that was refused. */
  #bind(except?: string): Promise<ReadonlyMap<string, Failure>> {
    return this.#binding.run(() => {
      if (!this.#backend.chords) throw unsupported("chord");
      const wanted = [...new Set(this.#chords.values().map(textOf))].filter((chord) => chord !== except);
      return this.#backend.chords.bind(wanted, {
        press: (chord) => void this.#onChord(chord),
        refuse: (chord, { message, hint }) => {
          for (const each of this.#listenersOf(chord)) each.warn(`the chord ${chord} is not armed: ${message}`, hint);
        },
      });
    });
  }

  #listenersOf(chord: string): TriggerListener[] {
    return [...this.#chords].filter((each) => textOf(each) === chord);
  }

  async #onChord(chord: string): Promise<void> {
    for (const listener of await this.#admitted(this.#listenersOf(chord))) listener.fire();
  }

  #onTyped(typed: Typed): void {
    if (typed === undefined) this.#typed = [];
    else if (typed === "\b") this.#typed.pop();
    else {
      // Twice the length leaves room for mistakes that are then erased.
      const longest = Math.max(0, ...this.#hotstrings.values().map((each) => textOf(each).length));
      this.#typed = [...this.#typed, typed].slice(-2 * longest);
      const recent = this.#typed.join("");
      void this.#expand([...this.#hotstrings].filter((each) => recent.endsWith(textOf(each))));
    }
  }

  /** Of several hotstrings that end together, the longest wins. */
  async #expand(matched: readonly TriggerListener[]): Promise<void> {
    const admitted = await this.#admitted(matched);
    const [text] = admitted.map(textOf).toSorted((one, other) => other.length - one.length);
    if (text === undefined) return;
    const winners = admitted.filter((each) => textOf(each) === text);
    this.#typed = [];
    try {
      await this.#erase(Array.from(text).length);
    } catch (error) {
      for (const listener of winners) listener.warn(`the hotstring \`${text}\` was passed over: ${messageOf(error)}`);
      return;
    }
    for (const listener of winners) listener.fire();
  }

  /** Those whose gates are open. A desktop that should tell the focus and fails to opens none. */
  async #admitted(listeners: readonly TriggerListener[]): Promise<readonly TriggerListener[]> {
    if (!listeners.some(({ trigger }) => trigger.gate)) return listeners;
    try {
      const focused = await this.#backend.windows.focused();
      return listeners.filter(({ trigger: { gate } }) => !gate || !focused || contains(focused[gate.field], gate.text));
    } catch {
      return listeners.filter(({ trigger }) => !trigger.gate);
    }
  }
}
