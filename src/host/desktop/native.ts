import { Failure, messageOf } from "../../source/errors.ts";
import { sleep } from "../sleep.ts";
import { type Backend, firstMatch, type Keyboard, type Pointer, type Windows } from "./backend.ts";
import { characterOf, keysymOf } from "./keysyms.ts";
import { loadNut, type Nut, NUT_BUTTONS, nutKey } from "./nut.ts";

type NativePlatform = "macos" | "windows";

/** The addon scrolls in pixels on macOS, and in 120ths of a click on Windows. */
const UNITS_A_CLICK = { macos: 40, windows: 120 } as const;

const CONTROL_KEYS: Readonly<Record<string, string>> = {
  "\n": "return",
  "\t": "tab",
  "\b": "backspace",
  "\x1b": "escape",
};

export function openNative(platform: NativePlatform): Backend {
  try {
    return nativeBackend(loadNut(), platform);
  } catch (error) {
    throw new Failure(`cannot load nut.js's addon: ${messageOf(error)}`, {
      hint: platform === "windows" ? "it needs an x86-64 system and the Visual C++ runtime" : undefined,
    });
  }
}

/** macOS and Windows, through nut.js alone. */
export const nativeBackend = (nut: Nut, platform: NativePlatform): Backend => ({
  keyboard: keyboardOf(nut),
  pointer: pointerOf(nut, UNITS_A_CLICK[platform]),
  windows: windowsOf(nut),
});

async function attempt<T>(call: () => T): Promise<T> {
  try {
    return call();
  } catch (error) {
    throw error instanceof Failure ? error : new Failure(`nut.js failed: ${messageOf(error)}`);
  }
}

/** The addon drops the shift that a symbol needs, so such a key is refused rather than pressed wrongly. */
function keyName(key: string): string {
  const name = nutKey(key) ?? /^[-=[\]\\;',./`]$/.exec(characterOf(keysymOf(key)) ?? "")?.[0];
  if (name) return name;
  throw new Failure(`nut.js cannot press \`${key}\``, { hint: "name the unshifted key beside `shift`, or use `type`" });
}

function keyboardOf(nut: Nut): Keyboard {
  return {
    async type(text, delay, signal) {
      for (const [index, character] of Array.from(text).entries()) {
        if (index > 0) await sleep(delay, signal);
        const key = CONTROL_KEYS[character];
        await attempt(() => (key ? nut.keyTap(key, []) : nut.typeString(character)));
      }
    },
    tap: ({ modifiers, key }) =>
      attempt(() => {
        if (/^[A-Z]$/.test(key)) nut.keyTap(key.toLowerCase(), ["shift"]);
        else nut.keyTap(keyName(key), modifiers.map(keyName));
      }),
    toggle: (key, isDown) => attempt(() => nut.keyToggle(keyName(key), isDown ? "down" : "up")),
  };
}

function buttonName(button: number): string {
  const name = NUT_BUTTONS.get(button);
  if (name) return name;
  throw new Failure(`nut.js has no button ${button}`, { hint: "it has 1 (left), 2 (middle) and 3 (right)" });
}

function pointerOf(nut: Nut, unitsAClick: number): Pointer {
  return {
    move: (x, y, isRelative) =>
      attempt(() => {
        const origin = isRelative ? nut.getMousePos() : { x: 0, y: 0 };
        nut.moveMouse(origin.x + x, origin.y + y);
      }),
    click: (button) => attempt(() => nut.mouseClick(buttonName(button))),
    toggle: (button, isDown) => attempt(() => nut.mouseToggle(isDown ? "down" : "up", buttonName(button))),
    scroll: (dx, dy) => attempt(() => nut.scrollMouse(-dx * unitsAClick, -dy * unitsAClick)),
  };
}

/** The addon does not tell a window's class. */
function windowsOf(nut: Nut): Windows {
  const describe = (id: number): { id: string; title: string; class: string } => ({
    id: String(id),
    title: nut.getWindowTitle(id),
    class: "",
  });
  return {
    find: (name) => attempt(() => firstMatch(nut.getWindows().map(describe), name)),
    activate: (id) => attempt(() => nut.focusWindow(Number(id))),
    focused: () => attempt(() => describe(nut.getActiveWindow())),
  };
}
