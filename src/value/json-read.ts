import { Failure } from "../source/errors.ts";
import { MAX_DEPTH, MAX_ITEMS, TOO_DEEP } from "../source/limits.ts";
import { dictOf, type Entry } from "./dict.ts";
import { floatOf, intFromDigits } from "./number.ts";
import { checkItemCount, checkShape } from "./size.ts";
import type { Value } from "./value.ts";

/** Turns a JSON number with a point or an exponent into a value. */
export type FractionReader = (text: string) => Value;

const readFloat: FractionReader = (text) => floatOf(Number(text));

/** Text that `JSON.parse` would get wrong. A false match inside a string costs only time. */
const NEEDS_EXACT_READING = new RegExp(
  [
    // A whole or tiny float, an exponent, 16 digits or more, or minus zero.
    String.raw`[:,[]\s*(?:-?\d+(?:\.0+|\.0000\d+|(?:\.\d+)?[eE][+-]?\d+)|-?\d[\d.]{15,}|-0)\s*[,\]}]`,
    // A key that JavaScript would move to the front.
    String.raw`"\d+"\s*:|\\u003\d`,
  ].join("|"),
);

export class JsonFailure extends Failure {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

/** Strict JSON, with integers of any size, floats that stay floats, and keys in their order. */
export function readJson(text: string, readFraction: FractionReader = readFloat): Value {
  if (readFraction === readFloat && text.length < MAX_ITEMS && !NEEDS_EXACT_READING.test(text)) {
    const value = readNatively(text);
    // A bare number has none of the punctuation that the pattern looks for.
    if (value !== undefined && typeof value !== "number") {
      if (text.length > MAX_DEPTH * 2) checkShape(value);
      return value;
    }
  }
  return new ExactReader(text, readFraction).document();
}

function readNatively(text: string): Value | undefined {
  try {
    return JSON.parse(text) as Value;
  } catch {
    return undefined;
  }
}

const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
const STRING_RUN = /[^"\\\x00-\x1f]*/y;
const STRING_ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const KEYWORDS = [
  ["true", true],
  ["false", false],
  ["null", null],
] as const;

class ExactReader {
  readonly #text: string;
  readonly #readFraction: FractionReader;
  #at = 0;
  #items = 0;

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
    if (next === "[") return this.#members("]", depth, () => this.#value(depth + 1));
    if (next === "{") return dictOf(this.#members("}", depth, () => this.#entry(depth + 1)));
    const number = this.#match(NUMBER);
    if (number) return number[1] || number[2] ? this.#readFraction(number[0]) : intFromDigits(number[0]);
    const [word, value] = KEYWORDS.find(([each]) => this.#text.startsWith(each, this.#at)) ?? this.#expected("a value");
    this.#at += word.length;
    return value;
  }

  #members<T>(closer: string, depth: number, readMember: () => T): T[] {
    if (depth >= MAX_DEPTH) throw new JsonFailure(`the value is ${TOO_DEEP}`, this.#at);
    this.#at++;
    const members: T[] = [];
    if (this.#take(closer)) return members;
    do {
      checkItemCount(++this.#items);
      members.push(readMember());
    } while (this.#take(","));
    if (!this.#take(closer)) this.#expected(`\`,\` or \`${closer}\``);
    return members;
  }

  #entry(depth: number): Entry {
    if (this.#peek() !== '"') this.#expected("a key in double quotes");
    const key = this.#string();
    if (!this.#take(":")) this.#expected("`:`");
    return [key, this.#value(depth)];
  }

  #string(): string {
    const start = this.#at++;
    let escaped = false;
    for (this.#match(STRING_RUN); this.#text[this.#at] !== '"'; this.#match(STRING_RUN)) {
      if (!this.#match(STRING_ESCAPE))
        this.#expected(this.#text[this.#at] === "\\" ? "a valid escape" : 'a closing `"`');
      escaped = true;
    }
    const quoted = this.#text.slice(start, ++this.#at);
    return escaped ? String(JSON.parse(quoted)) : quoted.slice(1, -1);
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text);
    if (match) this.#at = pattern.lastIndex;
    return match;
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
    throw new JsonFailure(`not JSON: expected ${what} at character ${this.#at + 1}, found ${found}`, this.#at);
  }
}
