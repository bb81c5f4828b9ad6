import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { detectEncoding, splitLines } from "./encoding.ts";
import { Failure, reasonOf, tryOrFailure } from "./errors.ts";
import { isFile } from "./folders.ts";
import { formatBytes, MAX_FILE_BYTES } from "./limits.ts";
import { Source, sourceOf, startOfFile } from "./source.ts";

/** Where workflow text comes from: the disk, an editor's buffers, or a stored run. */
export interface Files {
  /** Throws a `Failure`, which has a span when the file exists but its bytes are at fault. */
  read(file: string): Source;
  /** One spelling for each file, so that two paths to it compare equal. */
  identify(file: string): string;
  /** For finding a workflow by name, where the disk's own listing will not do. Only the one found is then `read`. */
  sourcesIn?: typeof sourcesIn;
  /** The files whose text is kept from an earlier load. In a search of a folder they come before the disk's. */
  readonly kept?: readonly string[] | undefined;
  /** The folders of the library as an earlier load found them, perhaps on another machine. */
  readonly library?: readonly string[] | undefined;
}

export const diskFiles: Files = {
  read: (file) => readSource(file, MAX_FILE_BYTES),
  identify: (file) => (fs.existsSync(file) ? fs.realpathSync(file) : path.resolve(file)),
};

/** The files directly in a folder whose names are wanted, in order of name. One that cannot be read has no text. */
export function sourcesIn(folder: string, wanted: (name: string) => boolean): Source[] {
  const names = fs.globSync("*", { cwd: folder }).filter(wanted).sort();
  // Opening a named pipe would wait for a writer.
  const files = names.map((name) => path.join(folder, name)).filter(isFile);
  return files.map((file) => {
    const source = tryOrFailure(() => diskFiles.read(file));
    return source instanceof Failure ? new Source(file, "") : source;
  });
}

export function readSource(file: string, maxBytes: number): Source {
  const bytes = readAtMost(file, maxBytes);
  if (bytes) return decodeSource(file, bytes);
  throw fileTooLarge(file, maxBytes);
}

export const fileTooLarge = (file: string, maxBytes: number): Failure =>
  new Failure(`the file is larger than the limit of ${formatBytes(maxBytes)}`, { span: startOfFile(file) });

/** ASCII in UTF-16 has a NUL in every other byte, and is valid UTF-8 all the same. */
const UNMARKED_UTF16 = /^[^\0]\0[^\0]\0|^\0[^\0]\0/;

function decodeSource(file: string, bytes: Buffer): Source {
  const encoding = detectEncoding(bytes);
  const body = bytes.subarray(encoding.mark.length);
  const text = encoding.decode(body);
  const hint = "save the file as UTF-8";
  if (text === undefined) {
    const goodLines = [...splitLines(body, encoding)].findIndex((line) => encoding.decode(line) === undefined);
    const span = new Source(file, "\n".repeat(goodLines)).span(goodLines);
    throw new Failure(`line ${goodLines + 1} holds bytes that are not valid ${encoding.name}`, { span, hint });
  }
  if (UNMARKED_UTF16.test(text)) {
    const span = startOfFile(file);
    throw new Failure("the file is not UTF-8: it looks like UTF-16 with no byte-order mark", { span, hint });
  }
  return sourceOf(file, text);
}

/** Reads in pieces, as a pipe or a device has no size to ask for. */
function readAtMost(file: string, maxBytes: number): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = file === "/dev/stdin" ? 0 : fs.openSync(file, "r");
    const { size } = fs.fstatSync(descriptor);
    if (size > maxBytes) return undefined;
    const pieces: Buffer[] = [];
    for (let total = 0; total <= maxBytes;) {
      const piece = Buffer.allocUnsafe(size > 0 ? Math.max(size - total, 1024) : 65_536);
      const length = fs.readSync(descriptor, piece);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, length));
      total += length;
    }
    return undefined;
  } catch (error) {
    throw new Failure(`cannot read ${file}: ${reasonOf(error)}`);
  } finally {
    if (descriptor) fs.closeSync(descriptor);
  }
}

/** Puts the home folder in place of a leading `~/`, or of `~` alone. */
export const expandHome = (file: string): string =>
  file === "~" || file.startsWith("~/") ? os.homedir() + file.slice(1) : file;
