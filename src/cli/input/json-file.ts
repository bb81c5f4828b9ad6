import type { Language } from "../../model/language.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { readSource } from "../../source/files.ts";
import { Source } from "../../source/source.ts";
import { dictEntries, isDict } from "../../value/dict.ts";
import { JsonFailure } from "../../value/json-read.ts";
import { jsonKey } from "../../value/json-write.ts";
import { maxValueBytes, tooLarge } from "../../value/size.ts";
import type { Value } from "../../value/value.ts";

/** JSON given as an option's value. */
export function readJsonOption(option: string, text: string, language: Language): Value {
  if (Buffer.byteLength(text) > maxValueBytes()) throw tooLarge(`the value of ${option}`);
  return readJsonSource(new Source(option, text), language);
}

/** `-` is standard input. */
export const readJsonFile = (file: string, language: Language): Value =>
  readJsonSource(readSource(file === "-" ? "/dev/stdin" : file, maxValueBytes()), language);

export function readJsonObjectFile(file: string, language: Language, holds: string): Map<string, Value> {
  const value = readJsonFile(file, language);
  if (isDict(value)) return new Map(dictEntries(value).map(([key, item]) => [jsonKey(key), item]));
  throw new Failure(`${file} must hold one JSON object, of ${holds}`);
}

function readJsonSource(source: Source, language: Language): Value {
  const value = tryOrFailure(() => language.readJson(source.text));
  if (!(value instanceof Failure)) return value;
  const offset = value instanceof JsonFailure ? value.offset : 0;
  const hint = value.message.includes("nothing more") ? "for one run a line, pipe it to standard input" : undefined;
  // The text may hold a secret, so its line is not shown.
  const { line, column } = source.positionAt(offset);
  throw new Failure(`${source.path}:${line}:${column}: ${value.message.replace(/ at character \d+/, "")}`, { hint });
}
