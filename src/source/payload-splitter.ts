import { detectEncoding, type Encoding, endOfLastLine, endOfLine, isPartOfMark, splitLines } from "./encoding.ts";
import type { Failure } from "./errors.ts";
import { formatBytes } from "./limits.ts";

/** One line of NDJSON, or one pretty-printed document. */
export type PayloadText =
  | { readonly kind: "text"; readonly line: number; readonly text: string; readonly endsLine: boolean }
  | { readonly kind: "bad"; readonly line: number; readonly fault: string; readonly bytes: Buffer }
  /** More of the bad payload before it, which is too large to hold at once. */
  | { readonly kind: "more"; readonly bytes: Buffer };

/** A document that opened with a bracket alone on its line. */
interface Document {
  readonly line: number;
  readonly parts: Buffer[];
  size: number;
  fault: string | undefined;
}

const OPENER = /^[[{]\s*$/;
const CLOSER = /^[\]}]\s*$/;
const MAY_CLOSE = /^[\]}]/m;
const NOTHING: Buffer = Buffer.of();

/** Why a payload is not JSON, for a message. The reader would blame the start of what looks like the next line. */
export function notJsonFault(text: string, failure: Failure): string {
  const hasBareReturn = /\r[^\n]/.test(text.trim());
  return hasBareReturn
    ? `${failure.message}; the lines end in CR alone, so save them with LF or CRLF`
    : failure.message;
}

/** Cuts a stream of bytes into payloads. A bad line spoils only itself, and memory stays bounded. */
export class PayloadSplitter {
  readonly #maxBytes: number;
  #encoding: Encoding | undefined;
  /** Too few bytes to tell the encoding by, or half of a UTF-16 unit. */
  #carried = NOTHING;
  #partialLine: Buffer[] = [];
  #partialSize = 0;
  #skippingLine = false;
  #document: Document | undefined;
  #lines = 0;
  #found: PayloadText[] = [];

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  get encoding(): Encoding {
    return (this.#encoding ??= detectEncoding(NOTHING));
  }

  /** The bytes that a payload came as. */
  bytesOf(payload: PayloadText): Buffer {
    return payload.kind === "text"
      ? this.encoding.encode(payload.endsLine ? `${payload.text}\n` : payload.text)
      : payload.bytes;
  }

  push(chunk: Buffer): PayloadText[] {
    let bytes = this.#carried.length > 0 ? Buffer.concat([this.#carried, chunk]) : chunk;
    if (!this.#encoding && isPartOfMark(bytes)) {
      this.#carried = bytes;
      return [];
    }
    if (!this.#encoding) {
      this.#encoding = detectEncoding(bytes);
      bytes = bytes.subarray(this.#encoding.mark.length);
    }
    const whole = bytes.length - (bytes.length % this.encoding.newline.length);
    this.#carried = bytes.subarray(whole);
    this.#take(bytes.subarray(0, whole));
    return this.#found.splice(0);
  }

  /** Counts whole lines of UTF-8 that were each taken as a payload elsewhere. False when here they would not be. */
  passOver(lines: number): boolean {
    const isMidway = this.#document || this.#skippingLine || this.#partialSize > 0;
    if (isMidway || this.#encoding?.name !== "UTF-8") return false;
    this.#lines += lines;
    return true;
  }

  end(): PayloadText[] {
    this.#hold(this.#carried);
    if (this.#partialSize > 0) this.#takeLine(Buffer.concat(this.#partialLine.splice(0)));
    this.#closeDocument();
    return this.#found.splice(0);
  }

  #take(bytes: Buffer): void {
    const last = endOfLastLine(bytes, this.encoding);
    if (last > 0) {
      const first = endOfLine(bytes, 0, this.encoding);
      this.#hold(bytes.subarray(0, first));
      if (this.#skippingLine) this.#skippingLine = false;
      else this.#takeLine(Buffer.concat(this.#partialLine.splice(0)));
      this.#partialSize = 0;
      this.#takeLines(bytes.subarray(first, last));
    }
    this.#hold(bytes.subarray(last));
  }

  /** Keeps the start of a line, until it passes the limit. */
  #hold(bytes: Buffer): void {
    if (this.#skippingLine) return void this.#found.push({ kind: "more", bytes });
    this.#partialLine.push(bytes);
    this.#partialSize += bytes.length;
    if (this.#partialSize <= this.#maxBytes + 2 * this.encoding.newline.length) return;
    this.#lines++;
    if (this.#document) this.#addToDocument(this.#partialLine.splice(0));
    else this.#refuseAsTooLarge(this.#lines, this.#partialLine.splice(0));
    [this.#skippingLine, this.#partialSize] = [true, 0];
  }

  /** Whole lines are decoded together, which is far quicker, unless one of them needs more care. */
  #takeLines(bytes: Buffer): void {
    const text = bytes.length <= this.#maxBytes ? this.encoding.decode(bytes) : undefined;
    if (text === undefined) for (const line of splitLines(bytes, this.encoding)) this.#takeLine(line);
    else if (this.#document && !MAY_CLOSE.test(text)) {
      this.#lines += text.split("\n").length - 1;
      this.#addToDocument([bytes]);
    } else for (const line of text.split("\n").slice(0, -1)) this.#takeText(line, true);
  }

  #takeLine(bytes: Buffer): void {
    const text = this.encoding.decode(bytes);
    const isTooLarge =
      bytes.length > this.#maxBytes && this.encoding.encode(text?.trimEnd() ?? "").length > this.#maxBytes;
    if (text !== undefined && !isTooLarge)
      return this.#takeText(text.endsWith("\n") ? text.slice(0, -1) : text, text.endsWith("\n"));
    const line = ++this.#lines;
    const fault = isTooLarge ? this.#tooLarge() : `the bytes are not valid ${this.encoding.name}`;
    if (!this.#document) return void this.#found.push({ kind: "bad", line, fault, bytes });
    if (!isTooLarge) this.#document.fault ??= `the bytes on line ${line} are not valid ${this.encoding.name}`;
    this.#addToDocument([bytes]);
  }

  #takeText(text: string, endsLine: boolean): void {
    const line = ++this.#lines;
    if (!this.#document && OPENER.test(text)) this.#document = { line, parts: [], size: 0, fault: undefined };
    if (this.#document) {
      this.#addToDocument([this.encoding.encode(endsLine ? `${text}\n` : text)]);
      if (CLOSER.test(text)) this.#closeDocument();
    } else if (text.trim() !== "") this.#found.push({ kind: "text", line, text, endsLine });
  }

  #addToDocument(parts: readonly Buffer[]): void {
    const document = this.#document;
    if (!document) return;
    const wasTooLarge = document.size > this.#maxBytes;
    for (const bytes of parts) {
      document.size += bytes.length;
      if (wasTooLarge) this.#found.push({ kind: "more", bytes });
      else document.parts.push(bytes);
    }
    if (!wasTooLarge && document.size > this.#maxBytes) this.#refuseAsTooLarge(document.line, document.parts.splice(0));
  }

  #closeDocument(): void {
    const { line = 0, parts = [], fault } = this.#document ?? {};
    this.#document = undefined;
    if (parts.length === 0) return;
    const bytes = Buffer.concat(parts);
    this.#found.push(
      fault
        ? { kind: "bad", line, fault, bytes }
        : { kind: "text", line, text: this.encoding.decode(bytes) ?? "", endsLine: false },
    );
  }

  #refuseAsTooLarge(line: number, [bytes = NOTHING, ...rest]: readonly Buffer[]): void {
    this.#found.push({ kind: "bad", line, fault: this.#tooLarge(), bytes });
    for (const more of rest) this.#found.push({ kind: "more", bytes: more });
  }

  #tooLarge(): string {
    return `the payload is larger than the limit of ${formatBytes(this.#maxBytes)}`;
  }
}
