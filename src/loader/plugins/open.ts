import fs from "node:fs";
import path from "node:path";
import type { FoundPlugin, Plugin } from "../../model/plugin.ts";
import { readPluginManifest } from "../../parser/plugin-manifest.ts";
import { Failure, reasonOf, tryOrFailure } from "../../source/errors.ts";
import { sha256 } from "../../source/sha256.ts";
import { type Dict, dictEntries, dictGet, dictOf, isDict } from "../../value/dict.ts";
import type { LoadOptions } from "../dialect.ts";
import { importPlugin } from "./import.ts";
import { readJsonIfPresent } from "./lock.ts";

const MANIFEST_VERSION = 1;

export const manifestFileOf = ({ home, name }: FoundPlugin): string =>
  path.join(home, ".wflow", "manifests", `${name}.json`);

/** Learns what a plugin offers: by importing it where that is allowed, else from its manifest. Throws a `Failure`. */
export function openPlugin(found: FoundPlugin, { loadPlugins }: LoadOptions): Plugin {
  return naming(found, () => {
    const module = loadPlugins ? importPlugin(found) : freshManifestOf(found);
    return { ...found, manifest: module && readPluginManifest(module, found.name) };
  });
}

/** Imports a plugin, and gives the content of its manifest file. Throws a `Failure`. */
export function manifestOf(found: FoundPlugin): Dict {
  return naming(found, () => {
    const module = importPlugin(found);
    readPluginManifest(module, found.name);
    return dictOf([...dictEntries(module), ["manifest_version", MANIFEST_VERSION], ["sha256", digestOfEntry(found)]]);
  });
}

function naming<T>({ entry }: FoundPlugin, work: () => T): T {
  const result = tryOrFailure(work);
  if (!(result instanceof Failure)) return result;
  throw new Failure(`cannot load the plugin ${path.relative(".", entry)}: ${result.message}`, result);
}

/** One that cannot be read is as good as stale, as it is only a record of the module. */
function freshManifestOf(plugin: FoundPlugin): Dict | undefined {
  const stored = tryOrFailure(() => readJsonIfPresent(manifestFileOf(plugin)));
  if (stored instanceof Failure || !isDict(stored)) return undefined;
  const isFresh = dictGet(stored, "sha256") === digestOfEntry(plugin);
  return isFresh && dictGet(stored, "manifest_version") === MANIFEST_VERSION ? stored : undefined;
}

function digestOfEntry({ entry }: FoundPlugin): string {
  try {
    return sha256(fs.readFileSync(entry));
  } catch (error) {
    throw new Failure(reasonOf(error));
  }
}
