import type { DesktopInput } from "../../model/host/desktop.ts";
import { isModifier, parseChord } from "../../parser/kdl/chord.ts";
import { Failure } from "../../source/errors.ts";
import type { Backend } from "./backend.ts";
import { codePointName } from "./keysyms.ts";

/** A display server may drop what a client sent just before it hung up. */
const PAUSE_BEFORE_EXIT = 50;

/** Performs input steps on a back end, and remembers what they leave held. */
export class Input {
  readonly #backend: Backend;
  /** Keys by name and buttons by number, oldest first. */
  readonly #held = new Set<string | number>();

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  async send(input: DesktopInput, signal: AbortSignal): Promise<void> {
    const { keyboard, pointer } = this.#backend;
    if (input.kind === "key" && input.clearModifiers) await this.#clearModifiers();
    await this.#backend.awaitRelease?.(signal);
    switch (input.kind) {
      case "type":
        return keyboard.type(typable(input.text), input.delay, signal);
      case "key":
        return keyboard.tap(parseChord(input.chord));
      case "key-down":
        return this.#press(keysOf(input.chord));
      case "key-up":
        return this.#release(keysOf(input.chord));
      case "mouse-down":
        return this.#press([input.button]);
      case "mouse-up":
        return this.#release([input.button]);
      case "click":
        return pointer.click(input.button);
      case "move":
        return pointer.move(input.x, input.y, input.relative);
      case "scroll":
        return pointer.scroll(input.dx, input.dy);
    }
  }

  /** Never fails: where a release cannot be sent, the desktop has gone. */
  async releaseAll(): Promise<void> {
    for (const held of [...this.#held].toReversed()) await this.#release([held]).catch(() => {});
  }

  /** For a process that ends in mid-run, and can await nothing. */
  readonly #releaseAtExit = (): void => {
    for (const held of this.#held) this.#toggle(held, false).catch(() => {});
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_BEFORE_EXIT);
  };

  async #clearModifiers(): Promise<void> {
    await this.#release([...this.#held].filter((held) => typeof held === "string" && isModifier(held)));
    await this.#backend.keyboard.liftModifiers?.();
  }

  /** Presses all of them or none. */
  async #press(wanted: readonly (string | number)[]): Promise<void> {
    const pressed = [];
    try {
      for (const each of wanted.filter((one) => !this.#held.has(one))) {
        await this.#toggle(each, true);
        if (this.#held.size === 0) process.on("exit", this.#releaseAtExit);
        this.#held.add(each);
        pressed.push(each);
      }
    } catch (error) {
      await this.#release(pressed);
      throw error;
    }
  }

  async #release(unwanted: readonly (string | number)[]): Promise<void> {
    for (const each of unwanted.toReversed()) {
      this.#held.delete(each);
      if (this.#held.size === 0) process.off("exit", this.#releaseAtExit);
      await this.#toggle(each, false);
    }
  }

  #toggle(held: string | number, isDown: boolean): Promise<void> {
    const { keyboard, pointer } = this.#backend;
    return typeof held === "string" ? keyboard.toggle(held, isDown) : pointer.toggle(held, isDown);
  }
}

function keysOf(chord: string): string[] {
  const { modifiers, key } = parseChord(chord);
  return [...new Set([...modifiers, key])];
}

/** Makes each line end one Return, and refuses text that no keys can type before any of it is typed. */
function typable(text: string): string {
  const lines = text.replaceAll(/\r\n?/g, "\n");
  const [stray] = /(?![\b\t\n\x1b])[\p{Cc}\p{Cs}]/u.exec(lines) ?? [];
  if (stray === undefined) return lines;
  throw new Failure(`the text holds U+${codePointName(stray)}, which no key types`, {
    hint: "press a chord with `key`, as in `key ctrl+c`",
  });
}
