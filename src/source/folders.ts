import fs from "node:fs";
import path from "node:path";
import { Failure, reasonOf } from "./errors.ts";

export const isFolder = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isDirectory();

export const isFile = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isFile();

export const isForeignFolder = (name: string): boolean => name === "node_modules" || name.startsWith(".");

/** The files under a folder whose names are wanted, in order of name. Links are followed, each folder once. */
export function walkFolder(
  root: string,
  wantsFile: (name: string) => boolean,
  skipsFolder: (name: string, folder: string) => boolean,
): string[] {
  const visited = new Set<string>();
  const walk = (folder: string): string[] => {
    let entries: fs.Dirent[];
    try {
      const real = fs.realpathSync(folder);
      if (visited.has(real)) return [];
      visited.add(real);
      entries = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      throw new Failure(`cannot read the folder ${folder}: ${reasonOf(error)}`);
    }
    return entries.flatMap((entry) => {
      const file = path.join(folder, entry.name);
      const kind = entry.isSymbolicLink() && fs.existsSync(file) ? fs.statSync(file) : entry;
      if (kind.isDirectory()) return skipsFolder(entry.name, file) ? [] : walk(file);
      return kind.isFile() && wantsFile(entry.name) ? [file] : [];
    });
  };
  return walk(root);
}
