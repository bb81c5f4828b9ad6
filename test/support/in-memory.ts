import { loadFile } from "../../src/loader/load.ts";
import { Failure } from "../../src/source/errors.ts";
import type { Files } from "../../src/source/files.ts";
import { Source, textOf } from "../../src/source/source.ts";

/** Loads the first of some files, with no disk and no process. */
export function loadText(texts: Record<string, string>, overrides: Record<string, string> = {}) {
  const files: Files = {
    identify: (file) => file,
    read(file) {
      const text = Object.hasOwn(texts, file) ? texts[file] : undefined;
      if (text === undefined) throw new Failure(`cannot read ${file}`);
      return new Source(file, text);
    },
  };
  return loadFile(Object.keys(texts)[0] ?? "", {
    files,
    overrides: new Map(Object.entries(overrides)),
    allowed: new Set(),
  });
}

/** Each diagnostic as `line code: the text under its caret`. */
export function faultsIn(texts: Record<string, string>, overrides?: Record<string, string>): string[] {
  return loadText(texts, overrides).diagnostics.map(
    ({ span, code }) => `${span.source.lineAt(span.start)} ${code}: ${textOf(span)}`,
  );
}
