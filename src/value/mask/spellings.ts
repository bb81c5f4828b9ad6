import { escapeAsPython } from "../python-escapes.ts";

/** One form in which a secret may turn up. Escapes on top of it are undone while searching. */
export interface Spelling {
  /** UTF-8, with one character for each byte. */
  readonly bytes: string;
  /** Line ends may interrupt it, as they do in the output of `base64`. */
  readonly wraps: boolean;
}

/** Shorter lines of a secret, and shorter pieces of its base64, are too likely to be something else. */
const SHORTEST_LINE = 8;
const SHORTEST_BASE64_PART = 4;
const SHORTEST_WRAPPED = 12;

/** A line end is passed over only this far into a spelling, or a stream would hold back the end of many a line. */
export const EARLIEST_WRAP = 3;

const PEM_BOUNDARY = /^-----(?:BEGIN|END) [\w ]+-----$/;

export const utf8Bytes = (text: string): string => Buffer.from(text).toString("latin1");

export const isLongEnough = (secret: string): boolean => Array.from(secret.slice(0, 4)).length >= 2;

export function spellingsOf(secret: string): Spelling[] {
  const wholes = [...new Set([secret, secret.trim(), ...quotedForms(secret)])].filter(isLongEnough);
  const texts = new Set([...wholes, ...linesOf(secret)]);
  const encoded = new Set(wholes.flatMap(base64Spellings));
  return [
    ...Array.from(texts, (text) => ({ bytes: utf8Bytes(text), wraps: false })),
    ...Array.from(encoded, (bytes) => ({ bytes, wraps: bytes.length >= SHORTEST_WRAPPED })),
  ];
}

/** Inside JSON's quotes, and inside either kind of Python's. Such text may then be encoded in its turn. */
function quotedForms(secret: string): string[] {
  const python = escapeAsPython(secret);
  return [JSON.stringify(secret).slice(1, -1), python, python.replaceAll("'", "\\'")];
}

/** A program may indent, number or pick out the lines of a key. */
const linesOf = (secret: string): string[] =>
  secret
    .split(/[\r\n]/)
    .map((line) => line.trim())
    .filter((line) => line.length >= SHORTEST_LINE && !PEM_BOUNDARY.test(line));

/** The secret encoded alone, and the characters that it alone decides at each of the three alignments. */
function base64Spellings(secret: string): string[] {
  const bytes = Buffer.from(secret);
  const alone = bytes.toString("base64");
  const parts = [0, 1, 2]
    .map((shift) =>
      Buffer.concat([Buffer.alloc(shift), bytes])
        .toString("base64")
        .slice(Math.ceil((shift * 4) / 3), Math.floor(((shift + bytes.length) * 4) / 3)),
    )
    .filter((part) => part.length >= SHORTEST_BASE64_PART);
  const afterEarlyWraps = parts
    .flatMap((part) => Array.from({ length: EARLIEST_WRAP - 1 }, (_, index) => part.slice(index + 1)))
    .filter((rest) => rest.length >= SHORTEST_WRAPPED);
  return [alone, alone.replace(/=+$/, ""), ...parts, ...afterEarlyWraps].flatMap((text) => [
    text,
    text.replaceAll("+", "-").replaceAll("/", "_"),
  ]);
}
