import { Failure } from "../../source/errors.ts";
import { checkTextLength } from "../../value/size.ts";
import type { Value } from "../../value/value.ts";
import { isTruthy } from "../python/compare.ts";
import { formatText } from "../python/format.ts";
import { lengthOf, sliceText, splitText } from "../python/sequences.ts";
import { capitalize, joinText, replaceText, splitLines, splitWords, strip, titleize } from "../python/strings.ts";
import { SPACE_CLASS, stripSpace } from "../python/text.ts";
import { integer, method, type Method, type Methods, string } from "./signature.ts";
import { itemsOf, Tuple } from "./values.ts";

const plain = (run: (text: string) => Value): Method<string> => method("", run);
const matches = (pattern: RegExp): Method<string> => plain((text) => pattern.test(text));

/** Has a letter in this case, and none in another. */
const inCase = (wanted: RegExp, other: RegExp): Method<string> =>
  plain((text) => wanted.test(text) && !other.test(text));

/** A method that looks between two optional bounds. `part` is undefined when they cross. */
function within(run: (part: string | undefined, sought: Value, offset: number) => Value): Method<string> {
  return method("sub start? end? /", (text, sought, start = null, end = null) => {
    if (start === null && end === null) return run(text, sought, 0);
    const length = lengthOf(text);
    const place = (bound: number): number => (bound < 0 ? Math.max(bound + length, 0) : bound);
    const [from, to] = [place(integer(start ?? 0)), Math.min(place(integer(end ?? length)), length)];
    return run(from > to ? undefined : sliceText(text, { start: from, end: to }), sought, from);
  });
}

const finder = (search: "indexOf" | "lastIndexOf", whenMissing: "fails" | -1): Method<string> =>
  within((part, sought, offset) => {
    const wanted = string(sought);
    const index = part?.[search](wanted) ?? -1;
    if (part !== undefined && index >= 0) return offset + lengthOf(part.slice(0, index));
    if (whenMissing === "fails") throw new Failure("the text does not hold that part");
    return whenMissing;
  });

const edgeTest = (test: "startsWith" | "endsWith"): Method<string> =>
  within((part, sought) =>
    (sought instanceof Tuple ? sought.items : [sought]).some((each) => {
      const edge = string(each);
      return part?.[test](edge);
    }),
  );

const count = within((part, sought) => {
  const wanted = string(sought);
  if (part === undefined) return 0;
  return wanted === "" ? lengthOf(part) + 1 : part.split(wanted).length - 1;
});

const stripper = (side: "both" | "start" | "end"): Method<string> =>
  method("chars? /", (text, characters = null) => strip(text, characters === null ? null : string(characters), side));

function padder(onLeft: (missing: number, width: number) => number): Method<string> {
  return method("width fillchar? /", (text, width, fill = " ") => {
    if (lengthOf(string(fill)) !== 1) throw new Failure("the fill must be one character");
    checkTextLength(integer(width));
    const missing = Math.max(integer(width) - lengthOf(text), 0);
    const left = onLeft(missing, integer(width));
    return string(fill).repeat(left) + text + string(fill).repeat(missing - left);
  });
}

function zeroFill(text: string, width: Value): string {
  checkTextLength(integer(width));
  const sign = /^[+-]/.test(text) ? text.charAt(0) : "";
  return sign + "0".repeat(Math.max(integer(width) - lengthOf(text), 0)) + text.slice(sign.length);
}

const SPACE = new RegExp(SPACE_CLASS);

function split(text: string, separator: Value, limit: number): string[] {
  if (separator !== null) return splitText(text, string(separator), limit);
  if (limit < 0) return splitWords(text);
  const words: string[] = [];
  let rest = stripSpace(text, "start");
  for (let end = rest.search(SPACE); end >= 0 && words.length < limit; end = rest.search(SPACE)) {
    words.push(rest.slice(0, end));
    rest = stripSpace(rest.slice(end), "start");
  }
  return rest === "" ? words : [...words, rest];
}

const backwards = (text: string): string => sliceText(text, { step: -1 });

const splitFromEnd = (text: string, separator: Value, limit: number): string[] =>
  split(backwards(text), separator === null ? null : backwards(string(separator)), limit)
    .map(backwards)
    .reverse();

function partition(text: string, separator: Value): Tuple {
  const [before = "", after] = split(text, string(separator), 1);
  return new Tuple(after === undefined ? [text, "", ""] : [before, separator, after]);
}

function partitionFromEnd(text: string, separator: Value): Tuple {
  const [before = "", after] = splitFromEnd(text, string(separator), 1);
  return new Tuple(after === undefined ? ["", "", text] : [before, separator, after]);
}

function lines(text: string, keepsEnds: Value = false): string[] {
  if (!isTruthy(keepsEnds)) return splitLines(text);
  let at = 0;
  return splitLines(text).map(({ length }) =>
    text.slice(at, (at += length + (text.startsWith("\r\n", at + length) ? 2 : 1))),
  );
}

const swapCase = (letter: string): string =>
  /\p{Lowercase}/u.test(letter) ? letter.toUpperCase() : letter.toLowerCase();

/** The dotless i is the one letter that must not go by way of its capital. */
const foldCase = (letter: string): string =>
  letter === "ı" ? letter : letter.toLowerCase().toUpperCase().toLowerCase();

/** Decimal digits, and those that are raised, lowered or circled. */
const DIGITS = /^[\p{Nd}²³¹⁰⁴-⁹₀-₉①-⑨⑴-⑼⒈-⒐⓪⓵-⓽⓿❶-❾➀-➈➊-➒]+$/u;

export const TEXT_METHODS: Methods<string> = {
  capitalize: plain(capitalize),
  casefold: plain((text) => text.replaceAll(/\p{Cased}/gu, foldCase)),
  // An odd space goes left when the width is odd too.
  center: padder((missing, width) => Math.floor(missing / 2) + (missing % 2) * (width % 2)),
  count,
  endswith: edgeTest("endsWith"),
  find: finder("indexOf", -1),
  format: formatText,
  index: finder("indexOf", "fails"),
  isalnum: matches(/^[\p{L}\p{N}]+$/u),
  isalpha: matches(/^\p{L}+$/u),
  isascii: matches(/^\p{ASCII}*$/u),
  isdecimal: matches(/^\p{Nd}+$/u),
  isdigit: matches(DIGITS),
  islower: inCase(/\p{Lowercase}/u, /[\p{Uppercase}\p{Lt}]/u),
  isnumeric: matches(/^[\p{N}零一二三四五六七八九十百千万萬億兆]+$/u),
  isspace: plain((text) => text !== "" && stripSpace(text) === ""),
  isupper: inCase(/\p{Uppercase}/u, /[\p{Lowercase}\p{Lt}]/u),
  join: method("iterable /", (text, parts) => joinText(itemsOf(parts).map(string), text)),
  ljust: padder(() => 0),
  lower: plain((text) => text.toLowerCase()),
  lstrip: stripper("start"),
  partition: method("sep /", partition),
  removeprefix: method("prefix /", (text, edge) =>
    text.startsWith(string(edge)) ? text.slice(string(edge).length) : text,
  ),
  removesuffix: method("suffix /", (text, edge) =>
    text.endsWith(string(edge)) ? text.slice(0, text.length - string(edge).length) : text,
  ),
  replace: method("old new count? /", (text, old, next, limit = -1) =>
    replaceText(text, string(old), string(next), integer(limit)),
  ),
  rfind: finder("lastIndexOf", -1),
  rindex: finder("lastIndexOf", "fails"),
  rjust: padder((missing) => missing),
  rpartition: method("sep /", partitionFromEnd),
  rsplit: method("sep? maxsplit?", (text, separator = null, limit = -1) =>
    splitFromEnd(text, separator, integer(limit)),
  ),
  rstrip: stripper("end"),
  split: method("sep? maxsplit?", (text, separator = null, limit = -1) => split(text, separator, integer(limit))),
  splitlines: method("keepends?", lines),
  startswith: edgeTest("startsWith"),
  strip: stripper("both"),
  swapcase: plain((text) => text.replaceAll(/\p{Lowercase}+|\p{Uppercase}+/gu, swapCase)),
  title: plain(titleize),
  upper: plain((text) => text.toUpperCase()),
  zfill: method("width /", zeroFill),
};
