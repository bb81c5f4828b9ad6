import { parseYaml } from "../../parser/yaml/document.ts";
import { yaml12 } from "../../parser/yaml/scalars.ts";
import { Diagnostics } from "../../source/diagnostics.ts";
import { Failure } from "../../source/errors.ts";
import type { Name, Source } from "../../source/source.ts";

/** The names that a workflow's actions would reach a plugin by. Most are not plugins'. */
export function mentionedPlugins({ text }: Source): Set<string> {
  const mentions = text.matchAll(/\baction["']?\s*:\s*["']?(?:integrations|tools)\.([\w-]+)\./g);
  return new Set(mentions.map(([, name = ""]) => name));
}

/** The entries of a workflow's `plugins` list, read whether or not the rest of the file passes `check`. */
export function listedPlugins(source: Source): Name[] {
  if (!/(?:^|[{,]\s*|")plugins"?\s*:/m.test(source.text) || /\.kdl$/i.test(source.path)) return [];
  const diagnostics = new Diagnostics();
  const root = parseYaml(source, diagnostics)?.read(yaml12);
  const [fault] = diagnostics.list();
  if (!root && fault) throw new Failure(fault.message, fault);
  if (root?.kind !== "map" || !(root.entries.has("steps") || root.entries.has("blocks"))) return [];
  const list = root.entries.get("plugins")?.value;
  const items = list?.kind === "list" ? list.items : [];
  return items.flatMap((item) => (item.kind === "scalar" ? { text: item.text.text, span: item.span } : []));
}
