import { isUtf8 } from "node:buffer";

export interface Encoding {
  readonly name: string;
  /** The byte-order mark that the text started with; empty when it had none. */
  readonly mark: Buffer;
  readonly newline: Buffer;
  /** Undefined when the bytes are not valid: a replacement character would hide the loss. */
  decode(bytes: Buffer): string | undefined;
  encode(text: string): Buffer;
}

const UTF8: Encoding = {
  name: "UTF-8",
  mark: Buffer.of(),
  newline: Buffer.of(0x0a),
  decode: (bytes) => (isUtf8(bytes) ? bytes.toString() : undefined),
  encode: (text) => Buffer.from(text),
};

function utf16(reorder: (bytes: Buffer) => Buffer): Encoding {
  const encode = (text: string): Buffer => reorder(Buffer.from(text, "utf16le"));
  const decode = (bytes: Buffer): string | undefined => {
    const text = bytes.length % 2 === 0 ? reorder(bytes).toString("utf16le") : undefined;
    return text?.isWellFormed() ? text : undefined;
  };
  return { name: "UTF-16", mark: encode("\uFEFF"), newline: encode("\n"), decode, encode };
}

const MARKED_ENCODINGS: readonly Encoding[] = [
  { ...UTF8, mark: Buffer.from("\uFEFF") },
  utf16((bytes) => bytes),
  utf16((bytes) => Buffer.from(bytes).swap16()),
];

/** Goes by the byte-order mark alone; anything else would be a guess. */
export function detectEncoding(start: Buffer): Encoding {
  return MARKED_ENCODINGS.find(({ mark }) => start.subarray(0, mark.length).equals(mark)) ?? UTF8;
}

/** Whether more bytes are needed to tell if these begin a byte-order mark. */
export function isPartOfMark(start: Buffer): boolean {
  return MARKED_ENCODINGS.some(
    ({ mark }) => start.length < mark.length && mark.subarray(0, start.length).equals(start),
  );
}

/** The offset just past the first line end at or after `from`, or -1. */
export function endOfLine(bytes: Buffer, from: number, { newline }: Encoding): number {
  let at = bytes.indexOf(newline, from);
  while (at > 0 && at % newline.length !== 0) at = bytes.indexOf(newline, at + 1);
  return at < 0 ? -1 : at + newline.length;
}

/** The offset just past the last line end, or 0. */
export function endOfLastLine(bytes: Buffer, { newline }: Encoding): number {
  let at = bytes.lastIndexOf(newline);
  while (at > 0 && at % newline.length !== 0) at = bytes.lastIndexOf(newline, at - 1);
  return at < 0 ? 0 : at + newline.length;
}

/** Each line with its line end. */
export function* splitLines(bytes: Buffer, encoding: Encoding): Generator<Buffer> {
  for (let start = 0; start < bytes.length;) {
    const found = endOfLine(bytes, start, encoding);
    const end = found < 0 ? bytes.length : found;
    yield bytes.subarray(start, end);
    start = end;
  }
}
