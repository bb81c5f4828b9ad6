import path from "node:path";
import { type Files, sourcesIn } from "../source/files.ts";
import { isFolder, isForeignFolder, walkFolder } from "../source/folders.ts";
import type { Source } from "../source/source.ts";
import type { LoadOptions } from "./dialect.ts";
import { isWorkflowFileName } from "./dialects.ts";
import { type LoadedFile, loadFile, loadFoundFile } from "./load.ts";

/** The files under a folder that could be workflows. */
export const filesUnder = (root: string, skipsFolder: (name: string) => boolean = isForeignFolder): string[] =>
  walkFolder(root, isWorkflowFileName, skipsFolder);

/** Loads files and folders. In a folder, a part that a workflow brings in is checked through that workflow alone. */
export function loadPaths(paths: readonly string[], options: LoadOptions, skipsFolder = isForeignFolder): LoadedFile[] {
  const scans: LoadOptions["scans"] = new Map();
  const broughtIn = new Set<string>();
  const listings = new Map<string, Source[]>();
  const watching = (own: string): Files => ({
    ...options.files,
    // Every workflow in a folder may look through it for a subflow.
    sourcesIn: (folder, wanted) =>
      listings.getOrInsertComputed(folder, () => (options.files.sourcesIn ?? sourcesIn)(folder, wanted)),
    read(file) {
      if (file !== own) broughtIn.add(options.files.identify(file));
      return options.files.read(file);
    },
  });
  const named = new Set(paths.filter((each) => !isFolder(each)).map(path.normalize));
  const files = new Set(paths.flatMap((each) => (isFolder(each) ? filesUnder(each, skipsFolder) : each)));
  const isNamed = (file: string): boolean => named.has(path.normalize(file));
  const loaded = [...files].flatMap((file) => {
    const load = isNamed(file) ? loadFile : loadFoundFile;
    return load(file, { ...options, scans, files: watching(file) }) ?? [];
  });
  return loaded.filter(
    ({ program, checksAlone, path: file }) =>
      program || checksAlone || isNamed(file) || !broughtIn.has(options.files.identify(file)),
  );
}
