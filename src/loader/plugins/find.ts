import fs from "node:fs";
import path from "node:path";
import type { FoundPlugin } from "../../model/plugin.ts";
import { idOf } from "../../parser/front-end.ts";
import { isFile, isFolder } from "../../source/folders.ts";
import { dictGet, isDict } from "../../value/dict.ts";
import { isList, type Value } from "../../value/value.ts";
import type { LoadOptions } from "../dialect.ts";
import { DEFAULT_FOLDER } from "../integrations/scan.ts";
import { installedCopyOf, readJsonIfPresent } from "./lock.ts";
import { parseRemote } from "./remote.ts";

const ENDINGS = [".mjs", ".js"];
const CONDITIONS = [".", "node", "import", "default"];

const isPath = (written: string): boolean => /^\.\.?\//.test(written);

/** The name by which steps call a plugin that is written as a name, a path or a repository. Throws a `Failure`. */
export function pluginNameOf(written: string): string {
  return isPath(written) ? idOf(written) : (parseRemote(written)?.name ?? written.replace(/^@[^/]+\//, ""));
}

/** Undefined when there is none. Throws a `Failure` for a repository that is not installed, or was altered. */
export function findPlugin(written: string, folder: string, options: LoadOptions): FoundPlugin | undefined {
  // A stored run keeps what a path stood for, and so finds its plugins from any working folder.
  const [name, home] = [pluginNameOf(written), options.files.identify(folder)];
  const entry = placesOf(written, home, options).values().map(entryAt).find(Boolean);
  return entry === undefined ? undefined : { name, entry, home };
}

/** The names in the folders that hold plugins. Not all need be one. */
export function localPluginNames(home: string, options: LoadOptions): string[] {
  const names = localFolders(home, options).flatMap((folder) => (isFolder(folder) ? fs.readdirSync(folder) : []));
  return [...new Set(names.map((name) => name.replace(/\.m?js$/, "")).filter((name) => /^[\w-]+$/.test(name)))];
}

function localFolders(home: string, { integrations, ownIntegrations, files }: LoadOptions): string[] {
  const usual = integrations ? files.identify(integrations) : path.join(home, DEFAULT_FOLDER);
  return [ownIntegrations ?? usual, path.join(home, "plugins")];
}

function placesOf(written: string, home: string, options: LoadOptions): string[] {
  const withEndings = (place: string): string[] => [...ENDINGS.map((ending) => place + ending), place];
  if (isPath(written)) return withEndings(path.join(home, written));
  const remote = parseRemote(written);
  if (remote) return [installedCopyOf(remote, home)];
  if (!/^(?:@[\w.-]+\/)?\w[\w.-]*$/.test(written)) return [];
  const local = localFolders(home, options).flatMap((folder) => withEndings(path.join(folder, written)));
  return [...local, path.join(home, "node_modules", written)];
}

function entryAt(place: string): string | undefined {
  if (!isFolder(place)) return /\.[mc]?js$/.test(place) && isFile(place) ? place : undefined;
  const manifest = readJsonIfPresent(path.join(place, "package.json"));
  const declared = isDict(manifest) ? (targetOf(dictGet(manifest, "exports")) ?? dictGet(manifest, "main")) : undefined;
  const own = typeof declared === "string" ? [declared, `${declared}.js`, `${declared}/index.js`] : [];
  return [...own, ...ENDINGS.map((ending) => `index${ending}`)].map((file) => path.join(place, file)).find(isFile);
}

/** The file that a package's `exports` gives to an import of the package itself. */
function targetOf(exports: Value | undefined): string | undefined {
  if (typeof exports === "string") return exports;
  const choices = isDict(exports) ? CONDITIONS.map((key) => dictGet(exports, key)) : isList(exports) ? exports : [];
  return choices.map(targetOf).find(Boolean);
}
