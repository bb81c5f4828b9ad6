import { type Chord, isModifier, isOneCharacter } from "../../../parser/kdl/chord.ts";
import { sleep } from "../../sleep.ts";
import type { Keyboard } from "../backend.ts";
import { codePointName, xkbName } from "../keysyms.ts";
import { finishTool, type StartedTool, startTool } from "../tool.ts";
import type { HeldChord } from "./held-chord.ts";

/** Characters for one process. It is never killed, as a key might be down, so this bounds the wait to stop. */
const PIECE = 64;
/** wtype does not say when it has pressed a key, nor a window when it has noticed a new keyboard. */
const SETTLING_TIME = 100;

const start = (args: readonly string[]): StartedTool => startTool("wtype", args, { env: { LC_ALL: "C.UTF-8" } });

const flagged = (flag: string, modifiers: readonly string[]): string[] =>
  modifiers.flatMap((modifier) => [flag, modifier === "super" ? "logo" : modifier]);

/** wtype makes a layout of its own, in which shift changes no key. */
function shifted(character: string, modifiers: readonly string[]): string {
  const capital = character.toUpperCase();
  return modifiers.includes("shift") && isOneCharacter(capital) ? capital : character;
}

/** It reads names in any letter case, so a character goes by its number. */
const nameOf = (key: string, modifiers: readonly string[]): string =>
  isOneCharacter(key) ? `U${codePointName(shifted(key, modifiers))}` : xkbName(key);

/** Starts a wtype that waits for the end of its input, which comes at the latest when wflow ends, however it ends. */
async function startWaiting(before: readonly string[], after: readonly string[]): Promise<StartedTool> {
  const tool = start([...before, "-", ...after]);
  const exit = await Promise.race([tool.exited, sleep(SETTLING_TIME)]);
  if (exit?.failure) throw exit.failure;
  return tool;
}

/** Keys and text through the virtual-keyboard protocol of wlroots compositors. */
export class WtypeKeyboard implements Keyboard {
  readonly #chord: HeldChord;
  readonly #seatHasKeyboard: () => Promise<boolean>;
  readonly #holders = new Map<string, StartedTool>();
  #idler: StartedTool | undefined;

  constructor(chord: HeldChord, seatHasKeyboard: () => Promise<boolean>) {
    this.#chord = chord;
    this.#seatHasKeyboard = seatHasKeyboard;
  }

  async type(text: string, delay: number, signal: AbortSignal): Promise<void> {
    await this.#prepareSeat();
    const held = this.#heldModifiers();
    const characters = Array.from(text, (character) => shifted(character, held));
    const size = delay > 0 ? 1 : PIECE;
    for (let sent = 0; sent < characters.length; sent += size) {
      if (sent > 0) await sleep(delay, signal);
      const piece = characters.slice(sent, sent + size).join("");
      // Standard input keeps the text out of the process list, but wtype drops its modifiers when it reads from there.
      if (held.every((modifier) => modifier === "shift")) await this.#run(["-"], piece);
      else await this.#run([...flagged("-M", held), "--", piece]);
    }
  }

  async tap({ modifiers, key }: Chord): Promise<void> {
    await this.#prepareSeat();
    const { all, releases } = this.#around(modifiers);
    await this.#run([...flagged("-M", all), "-k", nameOf(key, all), ...releases]);
  }

  async toggle(key: string, isDown: boolean): Promise<void> {
    if (!isDown) {
      const holder = this.#holders.get(key);
      this.#holders.delete(key);
      if (holder) await finishTool(holder);
      return;
    }
    await this.#prepareSeat();
    await this.#chord.awaitRelease();
    const { all, releases } = this.#around(isModifier(key) ? [key] : []);
    const name = nameOf(key, all);
    this.#holders.set(key, await startWaiting([...flagged("-M", all), "-P", name], ["-p", name, ...releases]));
  }

  close(): void {
    this.#idler?.endInput();
  }

  /** wtype is slow to start, so it does that while the user still holds the chord, and then waits for its input. */
  async #run(args: readonly string[], input?: string): Promise<void> {
    const tool = start(this.#chord.isDown && input === undefined ? ["-", ...args] : args);
    await Promise.race([this.#chord.awaitRelease(), tool.exited]);
    await finishTool(tool, input);
  }

  #heldModifiers(): string[] {
    return [...this.#holders.keys()].filter(isModifier);
  }

  /** Each process is a keyboard of its own, so each must set again the modifiers that others hold. */
  #around(modifiers: readonly string[]): { all: string[]; releases: string[] } {
    const held = this.#heldModifiers();
    const added = modifiers.filter((modifier) => !held.includes(modifier));
    return { all: [...held, ...added], releases: flagged("-m", added.toReversed()) };
  }

  /** On a seat with no keyboard, windows are not listening yet when the first key comes. */
  async #prepareSeat(): Promise<void> {
    if (this.#idler || (await this.#seatHasKeyboard())) return;
    this.#idler = await startWaiting([], []);
  }
}
