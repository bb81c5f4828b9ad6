import path from "node:path";
import type { ActionDefinition } from "../../model/action.ts";
import type { Catalog } from "../../model/catalog.ts";
import type { Plugin } from "../../model/plugin.ts";
import type { YamlNode } from "../../parser/yaml/tree.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { suggest } from "../../source/suggest.ts";
import { KEYLESS, PLUGIN_CONVENTIONS } from "../../stdlib/keyless/language.ts";
import { pluginAction } from "../../stdlib/plugin/actions.ts";
import { standIn } from "../../stdlib/stand-in.ts";
import type { LoadContext } from "../dialect.ts";
import { findPlugin, localPluginNames, pluginNameOf } from "../plugins/find.ts";
import { openPlugin } from "../plugins/open.ts";

/** By name. One that could not be opened has been reported, and is undefined. */
export type ListedPlugins = ReadonlyMap<string, Plugin | undefined>;

export function openListed(entries: readonly YamlNode[], context: LoadContext): ListedPlugins {
  const { diagnostics } = context;
  const plugins = new Map<string, Plugin | undefined>();
  for (const entry of entries) {
    const { span } = entry;
    const fault = tryOrFailure(() => {
      if (entry.kind !== "scalar" || typeof entry.value !== "string")
        throw new Failure("an entry of `plugins` is a name, a path or a repository");
      const name = pluginNameOf(entry.value);
      if (plugins.has(name))
        return diagnostics.report(
          "duplicate-plugin",
          span,
          `an earlier plugin is also named \`${name}\`, so this one is ignored`,
        );
      plugins.set(name, undefined);
      plugins.set(name, open(entry.value, path.dirname(span.source.path), context));
    });
    if (fault instanceof Failure) diagnostics.report("bad-plugin", span, fault.message, fault);
  }
  return plugins;
}

function open(written: string, home: string, context: LoadContext): Plugin {
  const found = findPlugin(written, home, context);
  if (found) return openPlugin(found, context);
  const advice = suggest(written, localPluginNames(home, context));
  const places = "a plugin is looked for in integrations/, plugins/ and node_modules/ beside the workflow";
  throw new Failure(`cannot find the plugin \`${written}\``, { hint: advice.replacement ? advice.hint : places });
}

/** The built-in actions, and those of the plugins as `PLUGIN.ACTION`. */
export function actionsWith(plugins: ListedPlugins): Catalog<ActionDefinition> {
  const defined = new Map<string, ActionDefinition | undefined>();
  function define(name: string): ActionDefinition | undefined {
    const [owner, plugin] = plugins.entries().find(([each]) => name.startsWith(`${each}.`)) ?? [];
    if (owner === undefined) return undefined;
    return plugin ? pluginAction(plugin, name.slice(owner.length + 1), name, PLUGIN_CONVENTIONS) : standIn(name);
  }
  return {
    get: (name) => KEYLESS.actions.get(name) ?? defined.getOrInsertComputed(name, define),
    keys: () => KEYLESS.actions.keys(),
  };
}
