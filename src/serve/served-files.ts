import fs from "node:fs";
import type { LoadOptions } from "../loader/dialect.ts";
import { filesUnder, loadPaths } from "../loader/discover.ts";
import { holdsNoWorkflows, libraryFolder } from "../loader/library.ts";
import type { LoadedFile } from "../loader/load.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import { isFolder } from "../source/folders.ts";
import { listWords } from "../source/wording.ts";

/** Where a server's workflows come from. */
export interface ServedFiles {
  readonly description: string;
  load(options: LoadOptions): LoadedFile[];
  /** The files that `load` would now start from. It never throws: `load` reports a folder that cannot be read. */
  list(): readonly string[];
}

/** With no paths, the library. */
export function servedFiles(given: readonly string[]): ServedFiles {
  const isLibrary = given.length === 0;
  const paths = (): readonly string[] => (isLibrary ? [libraryFolder()].filter(fs.existsSync) : given);
  const skipsFolder = isLibrary ? holdsNoWorkflows : undefined;
  return {
    description: isLibrary ? libraryFolder() : listWords(given, "or"),
    load: (options) => loadPaths(paths(), options, skipsFolder),
    list() {
      const files = tryOrFailure(() =>
        paths().flatMap((each) => (isFolder(each) ? filesUnder(each, skipsFolder) : each)),
      );
      return files instanceof Failure ? [] : files;
    },
  };
}
