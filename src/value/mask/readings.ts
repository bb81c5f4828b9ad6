import { utf8Bytes } from "./spellings.ts";

/** What some characters of a text may stand for. */
export interface Reading {
  readonly bytes: string;
  readonly length: number;
}

/** In text that was quoted twice, an escape has up to three backslashes. */
const BACKSLASH_ESCAPE = /\\{1,3}(?:(["'/bfnrt])|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}))/y;
const SURROGATE_PAIR = /\\{1,3}u(d[89ab][\da-f]{2})\\{1,3}u(d[c-f][\da-f]{2})/iy;
const PERCENT_ESCAPES = [/%([\da-f]{2})/iy, /%25([\da-f]{2})/iy];
const UNFINISHED_ESCAPE = /(?:%[\da-f]{0,3}|\\[\\\da-fux]{0,14})$/iy;
const CONTROLS: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

const hex = (digits = ""): number => Number.parseInt(digits, 16);

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Whether a character can only stand for itself, as one byte. */
export const isPlain = (code: number): boolean => code < 0x80 && code !== 0x25 && code !== 0x2b && code !== 0x5c;

/** Whether the text stops in what may be an escape. */
export const endsInEscape = (text: string, at: number): boolean => matchAt(UNFINISHED_ESCAPE, text, at) !== null;

/** Every way to read the text at one place: as it is, percent-encoded, or quoted by JSON or Python. */
export function readingsAt(text: string, at: number): Reading[] {
  const code = text.codePointAt(at) ?? 0;
  const asItIs = readingsOfCode(code, code > 0xffff ? 2 : 1);
  switch (text[at]) {
    case "+":
      return [...asItIs, { bytes: " ", length: 1 }];
    case "%":
      return [...asItIs, ...percentReadings(text, at)];
    case "\\":
      return [...asItIs, ...backslashReadings(text, at)];
    default:
      return asItIs;
  }
}

/** A code below 256 may be a character, or one byte of one: in a stream, a header or Python's `bytes`. */
function readingsOfCode(code: number, length: number): Reading[] {
  const character = String.fromCodePoint(code);
  const asByte = code < 0x100 ? [{ bytes: character, length }] : [];
  return code < 0x80 ? asByte : [...asByte, { bytes: utf8Bytes(character), length }];
}

function percentReadings(text: string, at: number): Reading[] {
  return PERCENT_ESCAPES.flatMap((pattern) => {
    const match = matchAt(pattern, text, at);
    return match ? [{ bytes: String.fromCharCode(hex(match[1])), length: match[0].length }] : [];
  });
}

function backslashReadings(text: string, at: number): Reading[] {
  const readings = text[at + 1] === "\\" ? [{ bytes: "\\", length: 2 }] : [];
  const pair = matchAt(SURROGATE_PAIR, text, at);
  if (pair) {
    const bytes = utf8Bytes(String.fromCharCode(hex(pair[1]), hex(pair[2])));
    return [...readings, { bytes, length: pair[0].length }];
  }
  const [escape = "", letter, numbered] = matchAt(BACKSLASH_ESCAPE, text, at) ?? [];
  if (letter) readings.push({ bytes: CONTROLS[letter] ?? letter, length: escape.length });
  if (numbered) readings.push(...readingsOfCode(hex(numbered.slice(1)), escape.length));
  return readings;
}
