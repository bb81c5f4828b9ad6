import type { Backend } from "../backend.ts";
import { openAddon } from "./addon.ts";
import { XChords } from "./chords.ts";
import { Connection } from "./connection.ts";
import { Hands } from "./hands.ts";
import { XKeyboard } from "./keyboard.ts";
import { createPointer } from "./pointer.ts";
import { watchTyping } from "./recorder.ts";
import { XWindows } from "./windows.ts";

export async function openX11(): Promise<Backend> {
  const x = await Connection.open();
  const addon = (await x.enableInput()) ? openAddon(x) : undefined;
  const hands = new Hands(x);
  const chords = new XChords(hands);
  return {
    keyboard: new XKeyboard(x, hands, addon),
    pointer: createPointer(x, addon),
    windows: new XWindows(x),
    chords,
    watchTyping: (onTyped) => watchTyping(hands, onTyped),
    awaitRelease: (signal) => hands.awaitRelease(signal),
    close() {
      chords.close();
      x.link.close();
    },
  };
}
