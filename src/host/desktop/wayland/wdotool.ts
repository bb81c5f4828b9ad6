import { Failure } from "../../../source/errors.ts";
import { sleep } from "../../sleep.ts";
import type { Backend, Keyboard, Pointer, Windows } from "../backend.ts";
import { xkbName } from "../keysyms.ts";
import { runTool, startTool } from "../tool.ts";
import { PortalChords } from "./portal.ts";

/** Milliseconds of typing for one process. It is never killed, as a key might be down. */
const PIECE_TIME = 2000;
const TIME_A_KEY = 5;

const wdotool = (...args: (string | number)[]): Promise<string> => runTool("wdotool", args.map(String));
const perform = async (...args: (string | number)[]): Promise<void> => void (await wdotool(...args));

/** KDE, GNOME and any other Wayland desktop. */
export function openWdotool(): Backend {
  const chords = new PortalChords();
  return {
    keyboard: KEYBOARD,
    pointer: POINTER,
    windows: WINDOWS,
    chords,
    awaitRelease: () => chords.held.awaitRelease(),
    close: () => chords.close(),
  };
}

const KEYBOARD: Keyboard = {
  async type(text, delay, signal) {
    if (/\P{ASCII}/u.test(text)) {
      throw new Failure("on this desktop wdotool can type only ASCII, and would skip part of the text", {
        hint: "put the text on the `clipboard` and paste it",
      });
    }
    const size = Math.ceil(PIECE_TIME / (delay + TIME_A_KEY));
    for (let sent = 0; sent < text.length; sent += size) {
      if (sent > 0) await sleep(delay, signal);
      await perform("type", "--delay", delay, "--", text.slice(sent, sent + size));
    }
  },
  tap: async ({ modifiers, key }) => perform("key", [...modifiers, xkbName(key)].join("+")),
  toggle: async (key, isDown) => perform(isDown ? "keydown" : "keyup", xkbName(key)),
};

const POINTER: Pointer = {
  move: (x, y, isRelative) => perform("mousemove", ...(isRelative ? ["--relative"] : []), x, y),
  click: (button) => perform("click", button),
  toggle: (button, isDown) => perform(isDown ? "mousedown" : "mouseup", button),
  scroll: (dx, dy) => perform("scroll", dx, dy),
};

const firstWord = (output: string): string | undefined => /\S+/.exec(output)?.[0];

const WINDOWS: Windows = {
  async find(name) {
    // A name that starts with a dash must be joined to its option.
    const options = ["--name", "--class"].flatMap((flag) => (name.startsWith("-") ? `${flag}=${name}` : [flag, name]));
    const search = startTool("wdotool", ["search", "--ignore-case", "--any", ...options]);
    search.endInput();
    const { status, output, failure } = await search.exited;
    if (status === 1) return undefined;
    if (failure) throw failure;
    return firstWord(output);
  },
  activate: (id) => perform("windowactivate", id),
  async focused() {
    try {
      const id = firstWord(await wdotool("getactivewindow")) ?? "";
      const [title, name] = await Promise.all([wdotool("getwindowname", id), wdotool("getwindowclassname", id)]);
      return { title: title.trim(), class: name.trim() };
    } catch {
      // GNOME tells only a Shell extension.
      return undefined;
    }
  },
};
