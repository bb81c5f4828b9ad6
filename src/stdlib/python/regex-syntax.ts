import { Failure } from "../../source/errors.ts";

/** Translates Python's regular expressions into JavaScript's, in `v` mode, where classes nest. */

const UNICODE_CLASSES = { w: String.raw`\p{L}\p{N}_`, d: String.raw`\p{Nd}`, s: String.raw`\p{White_Space}\x1c-\x1f` };
const ASCII_CLASSES = { w: "A-Za-z0-9_", d: "0-9", s: String.raw`\t-\r\x20` };
export const CONTROL_ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, f: 12, n: 10, r: 13, t: 9, v: 11 };

const ESCAPE = String.raw`\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|0[0-7]{0,2}|[0-3][0-7]{2}|[1-9]\d?|[^]|$)`;
const TOKEN = new RegExp(
  [
    ESCAPE,
    String.raw`\[\^?\]?(?:\\[^]|[^\]\\])*\]`,
    String.raw`\(\?(?:#[^)]*\)|P=[^)]+\)|P<[^>]+>|[=!]|<[=!]|[aimsxu]*(?:-[imsx]+)?:)?`,
    String.raw`(?:\{(?:\d+|\d*,\d*)\}|[*+?])\+?`,
    "[^]",
  ].join("|"),
  "uy",
);
const CLASS_ITEM = new RegExp(`(${ESCAPE}|[^])(?:-(${ESCAPE}|[^]))?`, "gu");

/** The letters of the flags in force. */
type Flags = string;

const literally = (code: number): string => `\\u{${code.toString(16)}}`;

const classesFor = (flags: Flags): typeof ASCII_CLASSES => (flags.includes("a") ? ASCII_CLASSES : UNICODE_CLASSES);

export interface Translation {
  readonly source: string;
  readonly ignoreCase: boolean;
}

export function translateRegex(pattern: string): Translation {
  const leading = /^(?:\(\?[aimsxu]+\))*/.exec(pattern)?.[0] ?? "";
  const enclosing: Flags[] = [];
  let [source, flags] = ["", leading];
  for (let at = leading.length; at < pattern.length;) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(pattern)?.[0] ?? pattern.charAt(at);
    at += token.length;
    if (flags.includes("x") && token === "#") at = pattern.indexOf("\n", at) + 1 || pattern.length;
    else if (!flags.includes("x") || !/^[ \t-\r]$/.test(token)) source += translateToken(token, flags);
    if (token === ")") flags = enclosing.pop() ?? flags;
    else if (token.startsWith("(") && !token.endsWith(")")) {
      enclosing.push(flags);
      flags = flagsInside(token, flags);
    }
  }
  return { source, ignoreCase: leading.includes("i") };
}

const SCOPED_FLAGS = /^\(\?(\w*)-?(\w*):$/;

function flagsInside(opener: string, outer: Flags): Flags {
  const [, on = "", off = ""] = SCOPED_FLAGS.exec(opener) ?? [];
  const dropped = on.includes("u") ? `${off}a` : off;
  return [...new Set(outer + on)].filter((flag) => !dropped.includes(flag)).join("");
}

function translateToken(token: string, flags: Flags): string {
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
    case "(?":
      throw new Failure("wflow cannot translate this kind of `(?` group");
  }
  if (token.startsWith("[")) return translateClass(token, flags);
  if (token.startsWith("(")) return translateGroup(token);
  if (/^[{*+?].*\+$/.test(token)) throw new Failure(`wflow cannot translate the possessive repeat \`${token}\``);
  if (/^\{.+\}$/.test(token)) return token.replace("{,", "{0,");
  if (/^\\[1-9]\d?$/.test(token)) return `(?:${token})`;
  return /^[)|*+?\w]$/.test(token) ? token : translateCharacter(token, flags);
}

function translateGroup(token: string): string {
  if (token.startsWith("(?#")) return "";
  if (token.startsWith("(?P=")) return `\\k<${token.slice(4, -1)}>`;
  const [, on, off] = SCOPED_FLAGS.exec(token) ?? [];
  if (on === undefined) return token.replace("(?P<", "(?<");
  // Every other flag is spelt out in the tokens that it affects.
  return `(?${on.includes("i") ? "i" : ""}${off?.includes("i") ? "-i" : ""}:`;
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
