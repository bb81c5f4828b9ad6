import { filesUnder } from "../loader/discover.ts";
import { libraryFiles, libraryFolder } from "../loader/library.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import { isFolder } from "../source/folders.ts";
import { listWords } from "../source/wording.ts";

/** Where a server's workflows come from. */
export interface ServedFiles {
  readonly description: string;
  /** The files and folders to load. */
  paths(): readonly string[];
  /** The files that those now stand for. It never throws: loading reports a folder that cannot be read. */
  list(): readonly string[];
}

/** With no paths, the library. */
export function servedFiles(given: readonly string[]): ServedFiles {
  const paths = given.length > 0 ? () => given : libraryFiles;
  return {
    description: given.length > 0 ? listWords(given, "or") : libraryFolder(),
    paths,
    list() {
      const files = tryOrFailure(() => paths().flatMap((each) => (isFolder(each) ? filesUnder(each) : each)));
      return files instanceof Failure ? [] : files;
    },
  };
}
