import path from "node:path";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { diskFiles } from "../../source/files.ts";
import { lineOf, Source } from "../../source/source.ts";
import { digestOf } from "../digest.ts";

/** A key that is written in a file, and is left out of its stored text. */
export type LeftOut = readonly [file: string, start: number, end: number, digest: string];

export const leftOutOf = ({ path: file, text, concealed }: Source): LeftOut[] =>
  concealed.map(([start, end]) => [file, start, end, digestOf(text.slice(start, end))]);

/** The stored text with its keys put back from the file, which may have been edited in any other way. */
export function withKeysBack(stored: Source, leftOut: readonly LeftOut[], folder: string): Source {
  const own = leftOut.filter(([file]) => file === stored.path);
  if (own.length === 0) return stored;
  const onDisk = tryOrFailure(() => diskFiles.read(path.resolve(folder, stored.path)));
  const present = onDisk instanceof Failure ? "" : onDisk.text;
  let { text } = stored;
  for (const [, start, end, digest] of own) {
    const key = textWithDigest(present, start, end - start, digest);
    if (key === undefined) {
      throw new Failure(
        `the key that was written on line ${lineOf(stored.span(start))} of ${stored.path} is no longer in that file`,
        {
          hint: "a key is never stored with a run, so put it back to go on",
        },
      );
    }
    text = text.slice(0, start) + key + text.slice(end);
  }
  return new Source(stored.path, text);
}

function textWithDigest(text: string, likeliest: number, length: number, digest: string): string | undefined {
  for (let offset = 0; offset < text.length; offset++) {
    const start = (likeliest + offset) % text.length;
    const candidate = text.slice(start, start + length);
    if (digestOf(candidate) === digest) return candidate;
  }
  return undefined;
}
