import { Failure } from "../../source/errors.ts";
import { ESCAPE, type Flags, translateToken } from "./regex-characters.ts";

/** Translates Python's regular expressions into JavaScript's. */

const TOKEN = new RegExp(
  [
    ESCAPE,
    String.raw`\[\^?\]?(?:\\[^]|[^\]\\])*\]`,
    String.raw`\(\?(?:#[^)]*\)|P=[^)]+\)|P<[^>]+>|[=!>]|<[=!]|[aimsxu]*(?:-[imsx]+)?:)?`,
    String.raw`(?:\{(?:\d+|\d*,\d*)\}|[*+?])[+?]?`,
    "[^]",
  ].join("|"),
  "uy",
);

export interface Translation {
  readonly source: string;
  readonly ignoreCase: boolean;
  /** The pattern's own groups in order, each by its name if it has one. The source has them as `groupName` says. */
  readonly groups: readonly (string | undefined)[];
}

/** Every group goes by a name, as the groups that make a part atomic would shift the numbers. */
export const groupName = (number: number): string => `g${number}`;

export const translateRegex = (pattern: string): Translation => new Translator(pattern).translate();

interface OpenGroup {
  readonly opener: string;
  /** Its index among the source's pieces. */
  readonly start: number;
  readonly outerFlags: Flags;
}

const REPEAT = /^(\{[\d,]+\}|[*+?])([+?]?)$/;

/** What cannot be repeated: an anchor, a bar or a group's opener. */
const NO_PART = /^(?:[$^|]$|\\[AZbB]|\((?!\?P=))/;

class Translator {
  readonly #pattern: string;
  readonly #open: OpenGroup[] = [];
  readonly #groups: (string | undefined)[] = [];
  /** In pieces, so that rewriting its last part does not copy it all. */
  readonly #source: string[] = [];
  #flags: Flags = "";
  /** Where the part that a repeat would apply to starts in the source; undefined where there is none. */
  #lastPart: number | undefined;
  #atomics = 0;

  constructor(pattern: string) {
    this.#pattern = pattern;
  }

  translate(): Translation {
    const pattern = this.#pattern;
    const leading = /^(?:\(\?[aimsxu]+\))*/.exec(pattern)?.[0] ?? "";
    this.#flags = leading;
    for (let at = leading.length; at < pattern.length;) {
      TOKEN.lastIndex = at;
      const token = TOKEN.exec(pattern)?.[0] ?? pattern.charAt(at);
      const isVerbose = this.#flags.includes("x");
      at += token.length;
      if (isVerbose && token === "#") at = pattern.indexOf("\n", at) + 1 || pattern.length;
      else if (!token.startsWith("(?#") && !(isVerbose && /^[ \t-\r]$/.test(token))) this.#take(token);
    }
    return { source: this.#source.join(""), ignoreCase: leading.includes("i"), groups: this.#groups };
  }

  #take(token: string): void {
    const [, repeat, manner = ""] = REPEAT.exec(token) ?? [];
    if (repeat) return this.#repeat(repeat, manner);
    if (token === ")") return this.#close();
    this.#lastPart = NO_PART.test(token) ? undefined : this.#source.length;
    if (token.startsWith("(?P=")) this.#refer(this.#groups.indexOf(token.slice(4, -1)) + 1, token);
    else if (/^\\[1-9]\d?$/.test(token)) this.#refer(Number(token.slice(1)), token);
    else if (token.startsWith("(")) this.#openGroup(token);
    else this.#source.push(translateToken(token, this.#flags));
  }

  #refer(number: number, token: string): void {
    if (number < 1 || number > this.#groups.length) throw new Failure(`\`${token}\` names no group before it`);
    this.#source.push(String.raw`\k<${groupName(number)}>`);
  }

  /** `manner` is `?` for a lazy repeat and `+` for a possessive one. */
  #repeat(repeat: string, manner: string): void {
    const start = this.#lastPart;
    if (start === undefined) throw new Failure("nothing to repeat");
    this.#source.push(repeated(this.#source.splice(start).join(""), repeat, manner === "?"));
    if (manner === "+") this.#makeAtomic(start);
    this.#lastPart = undefined;
  }

  #openGroup(opener: string): void {
    if (opener === "(?") throw new Failure("wflow cannot translate this kind of `(?` group");
    this.#open.push({ opener, start: this.#source.length, outerFlags: this.#flags });
    this.#source.push(opener === "(" || opener.startsWith("(?P<") ? this.#capture(opener) : translateOpener(opener));
    this.#flags = flagsInside(opener, this.#flags);
  }

  #capture(opener: string): string {
    const name = opener === "(" ? undefined : opener.slice(4, -1);
    if (name && !/^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(name))
      throw new Failure("a group's name is no identifier");
    if (name && this.#groups.includes(name)) throw new Failure("two groups have one name");
    return `(?<${groupName(this.#groups.push(name))}>`;
  }

  #close(): void {
    const group = this.#open.pop();
    if (!group) throw new Failure("a `)` closes nothing");
    this.#source.push(")");
    this.#flags = group.outerFlags;
    this.#lastPart = group.start;
    if (group.opener === "(?>") this.#makeAtomic(group.start);
  }

  /** Nothing backtracks into a lookahead, so the rest of the source is matched in one, and then consumed. */
  #makeAtomic(start: number): void {
    // A lookbehind is matched from right to left. Python's has a fixed width, so nothing in it could be given back.
    const lookaround = this.#open.findLast(({ opener }) => /[=!]$/.test(opener));
    if (lookaround?.opener.startsWith("(?<")) return;
    const name = `a${++this.#atomics}`;
    this.#source.push(`(?:(?=(?<${name}>${this.#source.splice(start).join("")}))\\k<${name}>)`);
  }
}

function repeated(part: string, repeat: string, isLazy: boolean): string {
  const isGroup = part.endsWith(")");
  // JavaScript's `?` passes over a group that matches nothing, and so loses what it captured. A choice does not.
  if (isGroup && repeat === "?") return isLazy ? `(?:|${part})` : `(?:${part}|)`;
  // JavaScript repeats a lookaround only inside a group.
  return (isGroup ? `(?:${part})` : part) + repeat.replace("{,", "{0,") + (isLazy ? "?" : "");
}

const SCOPED_FLAGS = /^\(\?(\w*)-?(\w*):$/;

function flagsInside(opener: string, outer: Flags): Flags {
  const [, on = "", off = ""] = SCOPED_FLAGS.exec(opener) ?? [];
  const dropped = on.includes("u") ? `${off}a` : off;
  return [...new Set(outer + on)].filter((flag) => !dropped.includes(flag)).join("");
}

/** For a group that captures nothing. */
function translateOpener(opener: string): string {
  const [, on, off] = SCOPED_FLAGS.exec(opener) ?? [];
  if (on === undefined) return opener === "(?>" ? "(?:" : opener;
  // Every other flag is spelt out in the tokens that it affects.
  return `(?${on.includes("i") ? "i" : ""}${off?.includes("i") ? "-i" : ""}:`;
}
