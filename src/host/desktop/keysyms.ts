import table from "x11/lib/keysyms.js";
import { isOneCharacter } from "../../parser/kdl/chord.ts";
import { Failure } from "../../source/errors.ts";
import { MEDIA_KEYS } from "./media-keys.ts";

const UNICODE_BASE = 0x100_0000;
const FUNCTION_BASE = 0xff00;

const MODIFIER_KEYS: ReadonlyMap<string, string> = new Map([
  ["ctrl", "Control_L"],
  ["alt", "Alt_L"],
  ["super", "Super_L"],
  ["shift", "Shift_L"],
]);

const KEYSYMS = new Map(MEDIA_KEYS);
/** Layouts still use the keysyms that came before Unicode, such as `Cyrillic_a`. */
const LEGACY_CHARACTERS = new Map<number, string>();
const CHARACTER_NAMES = new Map<string, string>();

for (const [constant, entry] of Object.entries(table)) {
  if (typeof entry === "number") continue;
  const name = constant.slice("XK_".length);
  KEYSYMS.set(name, entry.code);
  const character = /^\((.)\) /u.exec(entry.description ?? "")?.[1];
  if (!character) continue;
  LEGACY_CHARACTERS.set(entry.code, character);
  CHARACTER_NAMES.getOrInsert(character, name);
}

export const codePointName = (character: string): string =>
  (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");

function keysymOfCharacter(character: string): number {
  if (character === "\n") return keysymOf("Return");
  const code = character.codePointAt(0) ?? 0;
  if (code < 0x20) return FUNCTION_BASE + code;
  return code < 0x100 ? code : UNICODE_BASE + code;
}

const unknownKey = (key: string): Failure =>
  new Failure(`no key is named \`${key}\``, {
    hint: "a key is one character or an X11 keysym name, such as `KP_Enter`",
  });

export function keysymOf(key: string): number {
  if (isOneCharacter(key)) return keysymOfCharacter(key);
  const keysym = KEYSYMS.get(MODIFIER_KEYS.get(key) ?? key);
  if (keysym !== undefined) return keysym;
  if (/^U(?:10|0?[\dA-Fa-f])?[\dA-Fa-f]{4}$/.test(key))
    return keysymOfCharacter(String.fromCodePoint(Number.parseInt(key.slice(1), 16)));
  throw unknownKey(key);
}

/** What a keysym types, if it is a printable character. */
export function characterOf(keysym: number): string | undefined {
  if (keysym >= 0x20 && keysym < 0x100) return String.fromCodePoint(keysym);
  const code = keysym - UNICODE_BASE;
  return code >= 0x20 && code <= 0x10_ffff ? String.fromCodePoint(code) : LEGACY_CHARACTERS.get(keysym);
}

/** A key's name for xkbcommon. It is one plain word, so it is safe in a compositor's command. */
export function xkbName(key: string): string {
  if (isOneCharacter(key)) return CHARACTER_NAMES.get(key) ?? `U${codePointName(key)}`;
  if (/^\w+$/.test(key)) return MODIFIER_KEYS.get(key) ?? key;
  throw unknownKey(key);
}
