import { dictEntries, isDict } from "../../value/dict.ts";
import { floatText, isNumeric } from "../../value/number.ts";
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
  const isQuoted = typeof value === "string" || (value instanceof Boxed && !isNumeric(value) && !isDict(value));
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

const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function quote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replaceAll(/[\\']|(?! )[\p{C}\p{Z}]/gu, (character) => {
    if (character === "'") return mark === "'" ? "\\'" : character;
    const code = character.codePointAt(0) ?? 0;
    const [letter, width] = code < 0x100 ? ["x", 2] : code < 0x10000 ? ["u", 4] : ["U", 8];
    return SHORT_ESCAPES[character] ?? `\\${letter}${code.toString(16).padStart(width, "0")}`;
  });
  return mark + escaped + mark;
}

const SPACE = /[\t-\r\x1c-\x20\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/;

export const isSpace = (character: string): boolean => SPACE.test(character);

/** Python's `str.strip()`, whose white space is not quite JavaScript's. */
export function stripSpace(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && isSpace(text.charAt(start))) start++;
  while (end > start && isSpace(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}
