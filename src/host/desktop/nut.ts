import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { readAsset } from "../assets.ts";

/** The part of nut.js's native addon that we use. */
export interface Nut {
  setKeyboardDelay(milliseconds: number): void;
  setMouseDelay(milliseconds: number): void;
  keyTap(key: string, modifiers: readonly string[]): void;
  keyToggle(key: string, direction: "down" | "up"): void;
  typeString(text: string): void;
  moveMouse(x: number, y: number): void;
  getMousePos(): { x: number; y: number };
  mouseClick(button: string): void;
  mouseToggle(direction: "down" | "up", button: string): void;
  /** Positive is left and up. */
  scrollMouse(x: number, y: number): void;
  getWindows(): number[];
  getActiveWindow(): number;
  getWindowTitle(id: number): string;
  focusWindow(id: number): void;
}

export const NUT_BUTTONS: ReadonlyMap<number, string> = new Map([
  [1, "left"],
  [2, "middle"],
  [3, "right"],
]);

// oxfmt-ignore
const RENAMED_KEYS: ReadonlyMap<string, string> = new Map(Object.entries({
  ctrl: "control", super: "meta", Page_Up: "pageup", Page_Down: "pagedown", Print: "printscreen",
  XF86AudioMute: "audio_mute", XF86AudioLowerVolume: "audio_vol_down", XF86AudioRaiseVolume: "audio_vol_up",
  XF86AudioPlay: "audio_play", XF86AudioStop: "audio_stop", XF86AudioPause: "audio_pause",
  XF86AudioPrev: "audio_prev", XF86AudioNext: "audio_next", KP_Enter: "enter",
}));

const SAME_IN_LOWER_CASE =
  /^(?:[a-z\d]|alt|shift|space|Return|Escape|BackSpace|Delete|Insert|Tab|Home|End|Left|Right|Up|Down|(?:Caps|Num|Scroll)_Lock|F(?:1?\d|2[0-4]))$/;

/** The addon's name for a key that it is known to press rightly. */
export const nutKey = (key: string): string | undefined =>
  SAME_IN_LOWER_CASE.test(key) ? key.toLowerCase() : RENAMED_KEYS.get(key);

/** A library can only be loaded from a file, so the asset is written to a private folder for a moment. */
export function loadNut(): Nut {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "wflow-"));
  try {
    const file = path.join(folder, "libnut.node");
    fs.writeFileSync(file, readAsset(`libnut-${process.platform}.node`));
    const addon = { exports: {} as Nut };
    process.dlopen(addon, file);
    return addon.exports;
  } finally {
    // Windows does not delete a library that is in use.
    if (process.platform !== "win32") fs.rmSync(folder, { recursive: true });
  }
}
