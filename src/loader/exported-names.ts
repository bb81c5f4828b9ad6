import { parseYaml } from "../parser/yaml/document.ts";
import { yaml12 } from "../parser/yaml/scalars.ts";
import { Diagnostics } from "../source/diagnostics.ts";
import type { Source } from "../source/source.ts";

/** The names that stand beside `definition` in an exported workflow. */

export type NameKind = "alias" | "id";

const KEYS = { alias: ["alias"], id: ["workflow_id", "id"] } satisfies Record<NameKind, string[]>;
const NAMING_LINE = /\b(alias|workflow_id|id)["']?\s*:\s*(?:"([^"\n]*)|'([^'\n]*)|([^\n#,}]*))/g;

const scanned = new WeakMap<Source, Record<NameKind, string[]>>();

/** All that could be such a name, found without parsing: that would be too slow for a folder of exports. */
export function likelyNames(source: Source, kind: NameKind): string[] {
  return scanned.getOrInsertComputed(source, ({ text }) => {
    const names: Record<NameKind, string[]> = { alias: [], id: [] };
    for (const [, key, double, single, plain] of text.includes("definition") ? text.matchAll(NAMING_LINE) : [])
      names[key === "alias" ? "alias" : "id"].push(double ?? single ?? plain?.trim() ?? "");
    return names;
  })[kind];
}

export function isExportedAs(source: Source, kind: NameKind, isWanted: (name: string) => boolean): boolean {
  if (!likelyNames(source, kind).some(isWanted)) return false;
  const root = parseYaml(source, new Diagnostics())?.read(yaml12);
  if (root?.kind !== "map" || !root.entries.has("definition")) return false;
  return KEYS[kind].some((key) => {
    const node = root.entries.get(key)?.value;
    return node?.kind === "scalar" && isWanted(node.text.text);
  });
}
