import fs from "node:fs";
import path from "node:path";
import { Failure, reasonOf } from "../source/errors.ts";
import type { Files } from "../source/files.ts";
import type { LoadOptions } from "./dialect.ts";
import { isWorkflowFileName } from "./dialects.ts";
import { type LoadedFile, loadFile, loadFoundFile } from "./load.ts";

export const isFolder = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isDirectory();

const isForeign = (folder: string): boolean => folder === "node_modules" || folder.startsWith(".");

/** The files under a folder that could be workflows, in order of name. Links are followed, each folder once. */
export function filesUnder(root: string, skipsFolder: (name: string) => boolean = isForeign): string[] {
  const visited = new Set<string>();
  const walk = (folder: string): string[] => {
    let entries: fs.Dirent[];
    try {
      if (visited.size === visited.add(fs.realpathSync(folder)).size) return [];
      entries = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      throw new Failure(`cannot read the folder ${folder}: ${reasonOf(error)}`);
    }
    return entries.flatMap((entry) => {
      const file = path.join(folder, entry.name);
      const kind = entry.isSymbolicLink() && fs.existsSync(file) ? fs.statSync(file) : entry;
      if (kind.isDirectory()) return skipsFolder(entry.name) ? [] : walk(file);
      return kind.isFile() && isWorkflowFileName(entry.name) ? [file] : [];
    });
  };
  return walk(root);
}

/** Loads files and folders. In a folder, a part that a workflow brings in is checked through that workflow alone. */
export function loadPaths(paths: readonly string[], options: LoadOptions): LoadedFile[] {
  const broughtIn = new Set<string>();
  const watching = (own: string): Files => ({
    ...options.files,
    read(file) {
      if (file !== own) broughtIn.add(options.files.identify(file));
      return options.files.read(file);
    },
  });
  const named = new Set(paths.filter((each) => !isFolder(each)).map(path.normalize));
  const files = new Set(paths.flatMap((each) => (isFolder(each) ? filesUnder(each) : each)));
  return [...files]
    .flatMap(
      (file) =>
        (named.has(path.normalize(file)) ? loadFile : loadFoundFile)(file, { ...options, files: watching(file) }) ?? [],
    )
    .filter(
      ({ program, path: file }) =>
        program || named.has(path.normalize(file)) || !broughtIn.has(options.files.identify(file)),
    );
}
