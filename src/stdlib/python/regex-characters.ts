import { Failure } from "../../source/errors.ts";

/** Python's characters, classes and anchors as JavaScript has them, in `v` mode, where classes nest. */

const UNICODE_CLASSES = { w: String.raw`\p{L}\p{N}_`, d: String.raw`\p{Nd}`, s: String.raw`\p{White_Space}\x1c-\x1f` };
const ASCII_CLASSES = { w: "A-Za-z0-9_", d: "0-9", s: String.raw`\t-\r\x20` };
export const CONTROL_ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, f: 12, n: 10, r: 13, t: 9, v: 11 };

export const ESCAPE = String.raw`\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|0[0-7]{0,2}|[0-3][0-7]{2}|[1-9]\d?|[^]|$)`;
const CLASS_ITEM = new RegExp(`(${ESCAPE}|[^])(?:-(${ESCAPE}|[^]))?`, "gu");

/** The letters of the flags in force. */
export type Flags = string;

const literally = (code: number): string => `\\u{${code.toString(16)}}`;

const classesFor = (flags: Flags): typeof ASCII_CLASSES => (flags.includes("a") ? ASCII_CLASSES : UNICODE_CLASSES);

/** A token that is no group, repeat or reference. */
export function translateToken(token: string, flags: Flags): string {
  const word = `[${classesFor(flags).w}]`;
  switch (token) {
    case ".":
      return flags.includes("s") ? String.raw`\p{Any}` : "[^\\n]";
    case "^":
      return flags.includes("m") ? "(?<=^|\\n)" : "^";
    case "$":
      return flags.includes("m") ? "(?=\\n|$)" : "(?=\\n?$)";
    case "\\A":
      return "^";
    case "\\Z":
      return "$";
    case "\\b":
      return `(?=(?<=${word})(?!${word})|(?<!${word})${word})`;
    case "\\B":
      return `(?!^$|(?<=${word})(?!${word})|(?<!${word})${word})`;
    case "[":
      throw new Failure("a `[` is never closed");
  }
  if (token.startsWith("[")) return translateClass(token, flags);
  return /^[|\w]$/.test(token) ? token : translateCharacter(token, flags);
}

function translateClass(token: string, flags: Flags): string {
  const negated = token.startsWith("[^");
  const items = Array.from(token.slice(negated ? 2 : 1, -1).matchAll(CLASS_ITEM), ([, first = "", last]) =>
    last ? `${translateCharacter(first, flags)}-${translateCharacter(last, flags)}` : translateCharacter(first, flags),
  );
  if (items.length === 0) throw new Failure("a `[` is never closed");
  return `[${negated ? "^" : ""}${items.join("")}]`;
}

function translateCharacter(token: string, flags: Flags): string {
  if (!token.startsWith("\\")) return literally(token.codePointAt(0) ?? 0);
  const name = token.slice(1);
  const lower = name.toLowerCase();
  if (lower === "w" || lower === "d" || lower === "s")
    return `[${name === lower ? "" : "^"}${classesFor(flags)[lower]}]`;
  if (/^[xuU]./.test(name)) return literally(Number.parseInt(name.slice(1), 16));
  if (/^[0-7]+$/.test(name)) return literally(Number.parseInt(name, 8));
  const code = CONTROL_ESCAPES[name] ?? (/^[^A-Za-z\d]/.test(name) ? name.codePointAt(0) : undefined);
  if (code === undefined) throw new Failure(`\`${token}\` is not an escape`);
  return literally(code);
}
