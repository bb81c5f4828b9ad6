import { Failure } from "../source/errors.ts";
import { MAX_DEPTH, MEBIBYTE, TOO_DEEP } from "../source/limits.ts";
import { type Dict, type Entry, isPlainKey, OrderedDict } from "./dict.ts";
import { likelyCause } from "./json-habits.ts";
import { hasFractions, readNatively, replaceFractions } from "./json-native.ts";
import { floatOf, intFromDigits } from "./number.ts";
import { checkItemCount, checkShape } from "./size.ts";
import type { Value } from "./value.ts";

/** Turns a JSON number with a point or an exponent into a value. */
export type FractionReader = (text: string) => Value;

const readFloat: FractionReader = (text) => floatOf(Number(text));

/** Up to this length, a value that passes a limit costs little to build. */
const LONG_TEXT = MEBIBYTE;

export class JsonFailure extends Failure {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

/** Strict JSON, with integers of any size, floats that stay floats, and keys in their order. */
export function readJson(text: string, readFraction: FractionReader = readFloat): Value {
  const isLong = text.length > LONG_TEXT;
  if (isLong) checkWrittenShape(text);
  const value = readNatively(text);
  if (value === undefined) return new ExactReader(text, readFraction).document();
  if (!isLong && text.length > MAX_DEPTH * 2) checkShape(value);
  if (readFraction !== readFloat && hasFractions(text)) replaceFractions(value, readFraction);
  return value;
}

/** Holds a text to the limits before its value, which may take twenty times the memory, is built. */
function checkWrittenShape(text: string): void {
  let [depth, items, previous] = [0, 0, ""];
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (character <= " ") continue;
    const closes = character === "]" || character === "}";
    if (character === "," || (!closes && (previous === "[" || previous === "{"))) checkItemCount(++items);
    if (closes) depth--;
    else if (character === "[" || character === "{") depth++;
    else if (character === '"') at = endOfString(text, at);
    if (depth > MAX_DEPTH) throw new JsonFailure(`the value is ${TOO_DEEP}`, at);
    previous = character;
  }
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text.charCodeAt(at) !== QUOTE) at += text.charCodeAt(at) === BACKSLASH ? 2 : 1;
  return at;
}

const INTEGER = /-?(?:0|[1-9]\d*)/y;
const FRACTION = /\.\d+(?:[eE][+-]?\d+)?|[eE][+-]?\d+/y;
const STRING_ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const [SPACE, QUOTE, BACKSLASH] = [0x20, 0x22, 0x5c];
const KEYWORDS = [
  ["true", true],
  ["false", false],
  ["null", null],
] as const;

class ExactReader {
  readonly #text: string;
  readonly #readFraction: FractionReader;
  #at = 0;

  constructor(text: string, readFraction: FractionReader) {
    this.#text = text;
    this.#readFraction = readFraction;
  }

  document(): Value {
    const value = this.#value(0);
    if (this.#peek() !== "") this.#expected("nothing more");
    return value;
  }

  #value(depth: number): Value {
    const next = this.#peek();
    if (next === '"') return this.#string();
    if (next === "[") return this.#list(depth);
    if (next === "{") return this.#dict(depth);
    const start = this.#at;
    if (this.#skip(INTEGER)) {
      const read = this.#skip(FRACTION) ? this.#readFraction : intFromDigits;
      return read(this.#text.slice(start, this.#at));
    }
    const [word, value] = KEYWORDS.find(([each]) => this.#text.startsWith(each, start)) ?? this.#expected("a value");
    this.#at += word.length;
    return value;
  }

  #list(depth: number): Value[] {
    const items: Value[] = [];
    for (let more = this.#open("]", depth); more; more = this.#goOn("]")) items.push(this.#value(depth + 1));
    return items;
  }

  #dict(depth: number): Dict {
    const plain: Record<string, Value> = {};
    /** All the entries, once a key has come that an object cannot hold. */
    let ordered: Entry[] | undefined;
    for (let more = this.#open("}", depth); more; more = this.#goOn("}")) {
      if (this.#peek() !== '"') this.#expected("a key in double quotes");
      const key = this.#string();
      if (!this.#take(":")) this.#expected("`:`");
      const value = this.#value(depth + 1);
      if (!ordered && isPlainKey(key)) plain[key] = value;
      else (ordered ??= Object.entries(plain)).push([key, value]);
    }
    return ordered ? new OrderedDict(ordered) : plain;
  }

  /** Steps into a list or a dict, and says whether it has a member. */
  #open(closer: string, depth: number): boolean {
    if (depth >= MAX_DEPTH) throw new JsonFailure(`the value is ${TOO_DEEP}`, this.#at);
    this.#at++;
    return !this.#take(closer);
  }

  /** Says whether another member follows. */
  #goOn(closer: string): boolean {
    if (this.#take(",")) return true;
    if (!this.#take(closer)) this.#expected(`\`,\` or \`${closer}\``);
    return false;
  }

  #string(): string {
    const text = this.#text;
    const start = this.#at++;
    let escaped = false;
    for (let code = text.charCodeAt(this.#at); code !== QUOTE; code = text.charCodeAt(this.#at)) {
      if (code >= SPACE && code !== BACKSLASH) this.#at++;
      else if (this.#skip(STRING_ESCAPE)) escaped = true;
      else this.#expected(code === BACKSLASH ? "a valid escape" : 'a closing `"`');
    }
    const end = this.#at++;
    return escaped ? String(JSON.parse(text.slice(start, end + 1))) : text.slice(start + 1, end);
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const isThere = pattern.test(this.#text);
    if (isThere) this.#at = pattern.lastIndex;
    return isThere;
  }

  #peek(): string {
    let next = this.#text.charAt(this.#at);
    while (next === " " || next === "\n" || next === "\r" || next === "\t") next = this.#text.charAt(++this.#at);
    return next;
  }

  #take(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.#at++;
    return true;
  }

  #expected(what: string): never {
    const [next] = this.#text.slice(this.#at, this.#at + 2);
    const found = next === undefined ? "the end" : next < " " ? JSON.stringify(next) : `\`${next}\``;
    const fault = `not JSON: expected ${what} at character ${this.#at + 1}, found ${found}`;
    const cause = likelyCause(this.#text, this.#at);
    throw new JsonFailure(cause ? `${fault}; ${cause}` : fault, this.#at);
  }
}
