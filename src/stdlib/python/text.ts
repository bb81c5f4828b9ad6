import { Failure } from "../../source/errors.ts";
import { dictEntries, isDict } from "../../value/dict.ts";
import { floatText, type Int, isNumeric } from "../../value/number.ts";
import { escapeAsPython, hexEscape } from "../../value/python-escapes.ts";
import { checkTextLength } from "../../value/size.ts";
import { Boxed, isList, type Value } from "../../value/value.ts";

/** Python's `str`. */
export function toText(value: Value): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return Number.isInteger(value) ? String(value) : floatText(value);
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === null) return "None";
  if (isList(value)) return `[${joinParts(value, toQuotedText)}]`;
  if (!isDict(value)) return value.toString();
  return `{${joinParts(dictEntries(value), ([key, item]) => `${toQuotedText(key)}: ${toQuotedText(item)}`)}}`;
}

/** Python's `repr`: how a value reads inside a list or dict. */
export function toQuotedText(value: Value): string {
  const isQuoted =
    typeof value === "string" || (value instanceof Boxed && value.isQuoted() && !isNumeric(value) && !isDict(value));
  return isQuoted ? quote(toText(value)) : toText(value);
}

function joinParts<T>(parts: readonly T[], write: (part: T) => string): string {
  let length = 0;
  const texts = parts.map((part) => {
    const text = write(part);
    checkTextLength((length += text.length));
    return text;
  });
  return texts.join(", ");
}

function quote(text: string): string {
  const escaped = escapeAsPython(text);
  return text.includes("'") && !text.includes('"') ? `"${escaped}"` : `'${escaped.replaceAll("'", "\\'")}'`;
}

export const escapeNonAscii = (text: string): string => text.replaceAll(/\P{ASCII}/gu, (each) => hexEscape(each));

/** Python's `chr`. */
export function characterOf(code: Int): string {
  if (code >= 0 && code <= 0x10ffff) return String.fromCodePoint(Number(code));
  throw new Failure(`${code} is not the code point of a character`);
}

/** Python's white space, which is not quite JavaScript's. */
export const SPACE_CLASS = String.raw`[\t-\r\x1c-\x20\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]`;
const SPACE = new RegExp(SPACE_CLASS);

const isSpace = (character: string): boolean => SPACE.test(character);

/** Python's `str.strip()`. */
export function stripSpace(text: string, side: "both" | "start" | "end" = "both"): string {
  let [start, end] = [0, text.length];
  while (side !== "end" && start < end && isSpace(text.charAt(start))) start++;
  while (side !== "start" && end > start && isSpace(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}
