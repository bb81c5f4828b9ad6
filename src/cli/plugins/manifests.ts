import path from "node:path";
import { writeWhole } from "../../host/write-whole.ts";
import { homeOfTemplate } from "../../loader/integrations/catalog.ts";
import { looksLikeTemplate } from "../../loader/integrations/scan.ts";
import { findPlugin } from "../../loader/plugins/find.ts";
import { listedPlugins, mentionedPlugins } from "../../loader/plugins/listed.ts";
import { manifestFileOf, manifestOf } from "../../loader/plugins/open.ts";
import type { FoundPlugin } from "../../model/plugin.ts";
import { Failure } from "../../source/errors.ts";
import { writeJson } from "../../value/json-write.ts";
import { type LoadFlags, loadOptionsOf } from "../options.ts";
import { attempt, say, sourcesAt } from "./sources.ts";

export function writeManifests(target: string, flags: LoadFlags): void {
  const options = loadOptionsOf(flags);
  const done = new Set<string>();
  const write = (plugin: FoundPlugin): void => {
    const file = manifestFileOf(plugin);
    if (done.has(file)) return;
    done.add(file);
    writeWhole(file, `${writeJson(manifestOf(plugin))}\n`);
    say(`wrote ${path.relative(".", file)}`);
  };
  for (const source of sourcesAt(target)) {
    const home = looksLikeTemplate(source) ? homeOfTemplate(source.path) : path.dirname(source.path);
    for (const { text, span } of listedPlugins(source)) {
      attempt(span, () => {
        const plugin = findPlugin(text, home, options);
        if (!plugin) throw new Failure(`cannot find the plugin \`${text}\``);
        write(plugin);
      });
    }
    for (const name of mentionedPlugins(source)) {
      attempt(undefined, () => {
        const plugin = findPlugin(name, home, options);
        if (plugin) write(plugin);
      });
    }
  }
  if (done.size === 0) say(`found no plugin that a workflow in ${target} uses`);
}
