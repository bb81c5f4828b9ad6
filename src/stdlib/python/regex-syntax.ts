import { Failure } from "../../source/errors.ts";

/** Translates Python's regular expressions into JavaScript's, in `v` mode, where classes nest. */

const UNICODE_CLASSES = { w: String.raw`\p{L}\p{N}_`, d: String.raw`\p{Nd}`, s: String.raw`\p{White_Space}\x1c-\x1f` };
const ASCII_CLASSES = { w: "A-Za-z0-9_", d: "0-9", s: String.raw`\t-\r\x20` };
const CONTROL_ESCAPES: Readonly<Record<string, number>> = { a: 7, f: 12, n: 10, r: 13, t: 9, v: 11 };

const ESCAPE = String.raw`\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|0[0-7]{0,2}|[0-3][0-7]{2}|[1-9]\d?|[^]|$)`;
const TOKEN = new RegExp(
  [
    ESCAPE,
    String.raw`\[\^?\]?(?:\\[^]|[^\]\\])*\]`,
    String.raw`\(\?#[^)]*\)|\(\?P=\w+\)|\(\?P<\w+>|\(\?(?:[:=!]|<[=!]|i:|-i:)|\(\?`,
    String.raw`\{(?:\d+|\d*,\d*)\}`,
    "[^]",
  ].join("|"),
  "uy",
);
const CLASS_ITEM = new RegExp(`(${ESCAPE}|[^])(?:-(${ESCAPE}|[^]))?`, "gu");

const literally = (code: number): string => `\\u{${code.toString(16)}}`;

export interface Translation {
  readonly source: string;
  readonly ignoreCase: boolean;
}

export function translateRegex(pattern: string): Translation {
  const leading = /^(?:\(\?[aimsxu]+\))*/.exec(pattern)?.[0] ?? "";
  const has = (flag: string): boolean => leading.includes(flag);
  const classes = has("a") ? ASCII_CLASSES : UNICODE_CLASSES;
  const word = `[${classes.w}]`;
  const fixed: Readonly<Record<string, string>> = {
    ".": has("s") ? "[^]" : "[^\\n]",
    "^": has("m") ? "(?<![^\\n])" : "^",
    $: has("m") ? "(?![^\\n])" : "(?=\\n?$)",
    "\\A": "^",
    "\\Z": "$",
    "\\b": `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))`,
    "\\B": `(?:(?<=${word})(?=${word})|(?<!${word})(?!${word}))`,
  };

  function character(token: string): string {
    if (!token.startsWith("\\")) return literally(token.codePointAt(0) ?? 0);
    const name = token.slice(1);
    if (/^[wds]$/i.test(name))
      return `[${/[WDS]/.test(name) ? "^" : ""}${classes[name.toLowerCase() as "w" | "d" | "s"]}]`;
    if (/^[xuU]./.test(name)) return literally(Number.parseInt(name.slice(1), 16));
    if (/^[0-7]+$/.test(name)) return literally(Number.parseInt(name, 8));
    const code =
      name === "b" ? 8 : (CONTROL_ESCAPES[name] ?? (/^[^A-Za-z\d]/.test(name) ? name.codePointAt(0) : undefined));
    if (code === undefined) throw new Failure(`\`${token}\` is not an escape`);
    return literally(code);
  }

  function characterClass(token: string): string {
    const negated = token.startsWith("[^");
    const items = token.slice(negated ? 2 : 1, -1).matchAll(CLASS_ITEM);
    const body = items.map(([, first = "", last]) => character(first) + (last ? `-${character(last)}` : "")).toArray();
    if (body.length === 0) throw new Failure("a `[` is never closed");
    return `[${negated ? "^" : ""}${body.join("")}]`;
  }

  function translate(token: string): string {
    if (Object.hasOwn(fixed, token)) return fixed[token] ?? token;
    if (token === "[") throw new Failure("a `[` is never closed");
    if (token === "(?") throw new Failure("wflow cannot translate this kind of `(?` group");
    if (token.startsWith("[")) return characterClass(token);
    if (token.startsWith("(?#")) return "";
    if (token.startsWith("(?P=")) return `\\k<${token.slice(4, -1)}>`;
    if (token.startsWith("(")) return token.replace("(?P<", "(?<");
    if (/^\{.+\}$/.test(token)) return token.replace("{,", "{0,");
    if (/^\\[1-9]\d?$/.test(token)) return `(?:${token})`;
    return /^[)|*+?\w]$/.test(token) ? token : character(token);
  }

  let source = "";
  for (let at = leading.length; at < pattern.length;) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(pattern)?.[0] ?? pattern.charAt(at);
    at += token.length;
    if (has("x") && token === "#") at = pattern.indexOf("\n", at) + 1 || pattern.length;
    else if (!has("x") || !/^[ \t-\r]$/.test(token)) source += translate(token);
  }
  return { source, ignoreCase: has("i") };
}
