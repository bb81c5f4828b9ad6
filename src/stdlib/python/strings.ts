import { checkItemCount, checkTextLength } from "../../value/size.ts";
import { codePointsOf } from "./sequences.ts";
import { SPACE_CLASS, stripSpace } from "./text.ts";

/** Methods of Python's `str` that JavaScript lacks, or has with another meaning. */

const SPACES = new RegExp(`${SPACE_CLASS}+`);

/** The digraphs `Ǆ`, `Ǉ`, `Ǌ` and `Ǳ`, whose title case is a letter of its own. */
const TITLE_DIGRAPHS = ["ǅ", "ǈ", "ǋ", "ǲ"];

function titleCase(character: string): string {
  const upper = character.toUpperCase();
  if (character < "\x80") return upper;
  // Georgian has capitals, but starts no word with one.
  if (/[\u10d0-\u10ff]/.test(character)) return character;
  const digraph = TITLE_DIGRAPHS.find((each) => each.toUpperCase() === upper);
  return digraph ?? upper.replace(/(?<=\p{Cased}).+/u, (rest) => rest.toLowerCase());
}

/** `str.capitalize` */
export function capitalize(text: string): string {
  const [first = ""] = text;
  // The whole is lowered at once, as a final sigma depends on what is before it.
  return titleCase(first) + text.toLowerCase().slice(first.toLowerCase().length);
}

/** `str.title` */
export const titleize = (text: string): string => text.replaceAll(/\p{Cased}+/gu, capitalize);

/** `str.strip`, `lstrip` and `rstrip`; null is white space. */
export function strip(text: string, characters: string | null, side: "both" | "start" | "end" = "both"): string {
  if (characters === null) return stripSpace(text, side);
  const [points, unwanted] = [codePointsOf(text), new Set(characters)];
  let [start, end] = [0, points.length];
  while (side !== "end" && start < end && unwanted.has(points[start] ?? "")) start++;
  while (side !== "start" && end > start && unwanted.has(points[end - 1] ?? "")) end--;
  const kept = points.slice(start, end);
  return typeof kept === "string" ? kept : kept.join("");
}

/** `str.split()` */
export function splitWords(text: string): string[] {
  const bare = stripSpace(text);
  const words = bare === "" ? [] : bare.split(SPACES);
  checkItemCount(words.length);
  return words;
}

/** `str.splitlines()` */
export function splitLines(text: string): string[] {
  const lines = text.split(/\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029]/);
  checkItemCount(lines.length);
  return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
}

/** `str.join`, within the limit on size. */
export function joinText(parts: readonly string[], separator: string): string {
  checkTextLength(parts.reduce((length, part) => length + part.length + separator.length, -separator.length));
  return parts.join(separator);
}

/** `str.replace`; a negative `limit` is none. */
export function replaceText(text: string, old: string, replacement: string, limit = -1): string {
  const parts = old === "" ? ["", ...text, ""] : text.split(old);
  if (limit < 0 || limit >= parts.length - 1) return joinText(parts, replacement);
  return joinText([...parts.slice(0, limit), parts.slice(limit).join(old)], replacement);
}
