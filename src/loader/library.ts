import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { idOf } from "../parser/front-end.ts";
import { Failure } from "../source/errors.ts";
import { walkFolder } from "../source/folders.ts";
import { nearest } from "../source/suggest.ts";
import { listWords } from "../source/wording.ts";
import { isWorkflowFileName } from "./dialects.ts";

export function libraryFolder(): string {
  return path.join(process.env["XDG_CONFIG_HOME"] || path.join(os.homedir(), ".config"), "wflow", "workflows");
}

export const holdsNoWorkflows = (folder: string): boolean => folder === "lib" || /^[._]/.test(folder);

export function libraryFiles(): string[] {
  const folder = libraryFolder();
  return fs.existsSync(folder) ? walkFolder(folder, isWorkflowFileName, holdsNoWorkflows) : [];
}

export const libraryFolders = (): string[] => [...new Set(libraryFiles().map(path.dirname))];

/** The file that a command's TARGET means: a path, or the id of a workflow in the library. */
export function resolveTarget(target: string): string {
  const namesFile = fs.existsSync(target) && !fs.statSync(target).isDirectory();
  if (namesFile || target.includes("/") || target.includes(path.sep) || isWorkflowFileName(target)) return target;
  const files = libraryFiles();
  const [found, ...others] = files.filter((file) => idOf(file) === target);
  if (found && others.length === 0) return found;
  if (found) {
    throw new Failure(`\`${target}\` could be ${listWords([found, ...others], "or")}`, {
      hint: "give the path of one",
    });
  }
  const near = nearest(target, files.map(idOf));
  throw new Failure(`no file and no workflow in ${libraryFolder()} is named \`${target}\``, {
    hint: near ? `did you mean \`${near}\`?` : "give a workflow's path, or put it in that folder",
  });
}
