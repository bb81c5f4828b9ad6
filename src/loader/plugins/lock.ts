import fs from "node:fs";
import path from "node:path";
import { hasType, t } from "../../model/type.ts";
import { field } from "../../parser/typed-field.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { diskFiles } from "../../source/files.ts";
import { isFile, isFolder } from "../../source/folders.ts";
import { sha256 } from "../../source/sha256.ts";
import { dictEntries, dictGet, isDict } from "../../value/dict.ts";
import { readJson } from "../../value/json-read.ts";
import type { Value } from "../../value/value.ts";
import type { Remote } from "./remote.ts";

const LOCK_VERSION = 1;

/** What `wflow.lock` records of one installed plugin. */
export interface Pin {
  readonly commit: string;
  readonly sha256: string;
}

const PIN = t.object(Object.entries({ commit: t.str, sha256: t.str }));
const LOCK = t.object([["plugins", t.dict(PIN)]]);

export const lockFileOf = (home: string): string => path.join(home, "wflow.lock");

export const copyFolderOf = (remote: Remote, home: string): string =>
  path.join(home, ".wflow", "plugins", remote.folder);

export function readJsonIfPresent(file: string): Value | undefined {
  if (!isFile(file)) return undefined;
  const value = tryOrFailure(() => readJson(diskFiles.read(file).text));
  if (value instanceof Failure) throw new Failure(`${file}: ${value.message}`);
  return value;
}

/** The pins by plugin, as each is written in a workflow. */
export function readLock(home: string): Map<string, Pin> {
  const file = lockFileOf(home);
  const lock = readJsonIfPresent(file);
  if (lock === undefined) return new Map();
  if (!isDict(lock) || dictGet(lock, "version") !== LOCK_VERSION || !hasType(lock, LOCK)) {
    throw new Failure(`${file} is not a lock file of version ${LOCK_VERSION}`, {
      hint: "update wflow if a newer one wrote it; else delete it and run `wflow plugins install`",
    });
  }
  const pinOf = (entry: Value): Pin => {
    const textAt = (key: string): string => (isDict(entry) && field(entry, key, t.str)) || "";
    return { commit: textAt("commit"), sha256: textAt("sha256") };
  };
  const plugins = dictEntries(field(lock, "plugins", t.dict()) ?? {});
  return new Map(plugins.map(([written, entry]) => [String(written), pinOf(entry)]));
}

export function lockText(pins: ReadonlyMap<string, Pin>): string {
  const plugins = Object.fromEntries([...pins].sort(([a], [b]) => (a < b ? -1 : 1)));
  return `${JSON.stringify({ version: LOCK_VERSION, plugins }, null, 2)}\n`;
}

/** Covers the name and content of every file. A link counts as the path that it holds. */
export function digestOfFolder(root: string): string {
  const linesOf = (folder: string): string[] =>
    fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
      const name = path.posix.join(folder, entry.name);
      if (entry.isDirectory()) return linesOf(name);
      const file = path.join(root, name);
      if (entry.isSymbolicLink()) return `${name}\0link\0${sha256(fs.readlinkSync(file))}`;
      return `${name}\0file\0${entry.isFile() ? sha256(fs.readFileSync(file)) : ""}`;
    });
  return sha256(linesOf("").sort().join("\n"));
}

export function isIntact(remote: Remote, home: string, pin: Pin): boolean {
  const folder = copyFolderOf(remote, home);
  return isFolder(folder) && digestOfFolder(folder) === pin.sha256;
}

/** The folder of a plugin's copy, once it is known to be what the lock file says. */
export function installedCopyOf(remote: Remote, home: string): string {
  const [pin, folder] = [readLock(home).get(remote.written), copyFolderOf(remote, home)];
  if (pin && isIntact(remote, home, pin)) return folder;
  const state = pin && isFolder(folder) ? `differs from what ${lockFileOf(home)} records` : "is not installed";
  throw new Failure(`the plugin \`${remote.written}\` ${state}: run \`wflow plugins install\``);
}
