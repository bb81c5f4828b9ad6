import { Failure } from "../../source/errors.ts";
import { nearest, suggest } from "../../source/suggest.ts";
import { KEYSYM_NAMES } from "./keysym-names.baked.ts";

/** Each canonical name, then its aliases. All match in any letter case. */
const tableOf = (rows: readonly string[]): ReadonlyMap<string, string> =>
  new Map(
    rows.flatMap((row) => {
      const names = row.split(" ");
      return names.map((name) => [name.toLowerCase(), names[0] ?? name]);
    }),
  );

const MODIFIERS = tableOf([
  "ctrl control",
  "alt option opt mod1",
  "super cmd command win windows meta logo mod4",
  "shift",
]);

// oxfmt-ignore
const NAMED_KEYS = tableOf([
  "Return enter", "Escape esc", "BackSpace back_space", "space spacebar", "Tab", "Home", "End", "Delete del",
  "Insert ins", "Page_Up pageup pgup", "Page_Down pagedown pgdn", "Caps_Lock capslock caps", "Num_Lock numlock",
  "Scroll_Lock scrolllock", "Print printscreen print_screen prtsc", "Left", "Right", "Up", "Down",
  ...Array.from({ length: 35 }, (_, index) => `F${index + 1}`),
]);

export interface Chord {
  readonly modifiers: readonly string[];
  /** One character, a keysym's name, or a modifier. */
  readonly key: string;
}

export const isModifier = (key: string): boolean => MODIFIERS.has(key);

export const isOneCharacter = (text: string): boolean => /^.$/su.test(text);

/** Reads `Cmd + PgDn` into canonical names. Throws a `Failure`. */
export function parseChord(text: string): Chord {
  const parts = text.split("+").map((part) => part.trim());
  if (parts.includes("")) {
    throw new Failure(`the chord \`${text}\` has an empty part`, {
      hint: "the + key is named `plus`, the space bar `space`",
    });
  }
  const last = parts.pop() ?? "";
  const modifiers = parts.map((part) => {
    const modifier = MODIFIERS.get(part.toLowerCase());
    if (modifier) return modifier;
    throw new Failure(`\`${part}\` is not a modifier`, suggest(part, new Set(MODIFIERS.values())));
  });
  const folded = last.toLowerCase();
  const plain = modifiers.length > 0 && isOneCharacter(folded) ? folded : last;
  return { modifiers: [...new Set(modifiers)], key: MODIFIERS.get(folded) ?? NAMED_KEYS.get(folded) ?? plain };
}

export const chordText = ({ modifiers, key }: Chord): string => [...modifiers, key].join("+");

const isKeysym = (key: string): boolean => !key.includes(" ") && ` ${KEYSYM_NAMES} `.includes(` ${key} `);

/** A warning for a chord whose key has no name that we know. */
export function lintChord(text: string): { code: "unknown-key-name"; message: string; hint: string } | undefined {
  const { key } = parseChord(text);
  if (isOneCharacter(key) || isModifier(key) || isKeysym(key) || /^(?:U[\dA-Fa-f]{4,6}|XF86\w+)$/.test(key))
    return undefined;
  return { code: "unknown-key-name", message: `no key is named \`${key}\``, hint: hintForKey(key) };
}

function hintForKey(key: string): string {
  const [first = "", second] = key.toLowerCase().split(/[- ]/);
  if (second !== undefined && isModifier(first)) return "join modifiers and the key with `+`";
  const near = nearest(key, [...NAMED_KEYS.keys(), ...KEYSYM_NAMES.split(" ")]);
  if (near) return `did you mean \`${NAMED_KEYS.get(near) ?? near}\`?`;
  return "a key is one character or an X11 keysym name, such as `KP_Enter`";
}
