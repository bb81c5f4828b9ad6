import { parseChord } from "../../../parser/kdl/chord.ts";
import { Failure, messageOf } from "../../../source/errors.ts";
import { BIND_IT_YOURSELF, type ChordEvents, type Chords } from "../backend.ts";
import { xkbName } from "../keysyms.ts";
import { HeldChord } from "./held-chord.ts";
import type { ShortcutSession } from "./portal-session.ts";

const MODIFIERS: Readonly<Record<string, string>> = { ctrl: "CTRL", alt: "ALT", super: "LOGO", shift: "SHIFT" };

function spell(chord: string): string {
  const { modifiers, key } = parseChord(chord);
  return [...modifiers.map((modifier) => MODIFIERS[modifier]), xkbName(key)].join("+");
}

/** Longer than the gap between two triggers that are armed together. */
const GATHERING_TIME = 300;

/**
 * Chords through the GlobalShortcuts portal. A session binds only once and may ask the user, so chords are gathered
 * for a moment and bound together, and only another set of chords takes another session.
 */
export class PortalChords implements Chords {
  readonly held = new HeldChord();
  #wanted: readonly string[] = [];
  #bound: { readonly chords: string; readonly session: ShortcutSession } | undefined;
  #timer: NodeJS.Timeout | undefined;

  async bind(chords: readonly string[], events: ChordEvents): Promise<Map<string, Failure>> {
    if (chords.length > 0 && !process.env["DBUS_SESSION_BUS_ADDRESS"]) throw portalFailure("there is no session bus");
    const shortcuts = new Map(chords.toSorted().map((chord) => [chord, spell(chord)]));
    this.#wanted = chords;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#commit(shortcuts, events), GATHERING_TIME);
    return new Map();
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#endSession();
  }

  async #commit(shortcuts: ReadonlyMap<string, string>, events: ChordEvents): Promise<void> {
    const chords = [...shortcuts.keys()];
    if (chords.join(" ") === this.#bound?.chords) return;
    this.#endSession();
    if (chords.length === 0) return;
    let session: ShortcutSession | undefined;
    try {
      const { ShortcutSession } = await import("./portal-session.ts");
      session = new ShortcutSession((chord, isDown) => this.#hear(chord, isDown, events));
      this.#bound = { chords: chords.join(" "), session };
      const granted = await session.bind(shortcuts);
      for (const chord of chords.filter((each) => !granted.includes(each)))
        events.refuse(chord, new Failure("the desktop did not grant it"));
    } catch (error) {
      // A session that we ended ourselves has not failed.
      if (session !== this.#bound?.session) return;
      this.#endSession();
      for (const chord of chords) events.refuse(chord, portalFailure(messageOf(error)));
    }
  }

  #hear(chord: string, isDown: boolean, events: ChordEvents): void {
    if (!isDown) this.held.release();
    else if (this.#wanted.includes(chord)) {
      this.held.press();
      events.press(chord);
    }
  }

  #endSession(): void {
    this.#bound?.session.close();
    this.#bound = undefined;
  }
}

const portalFailure = (reason: string): Failure =>
  new Failure(`the GlobalShortcuts portal failed: ${reason}`, {
    hint: `it needs an \`xdg-desktop-portal\` that has it; or ${BIND_IT_YOURSELF}`,
  });
