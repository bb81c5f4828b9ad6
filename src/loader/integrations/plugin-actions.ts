import type { ActionDefinition } from "../../model/action.ts";
import type { Plugin } from "../../model/plugin.ts";
import { t } from "../../model/type.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { type PluginConventions, pluginAction } from "../../stdlib/plugin/actions.ts";
import { standIn } from "../../stdlib/stand-in.ts";
import { readJson } from "../../value/json-read.ts";
import type { LoadOptions } from "../dialect.ts";
import { findPlugin, localPluginNames } from "../plugins/find.ts";
import { openPlugin } from "../plugins/open.ts";

const CONVENTIONS: PluginConventions = { number: t.num, readJson, resultOf: (value) => value ?? null };

/** A Tracecat workflow lists no plugins: it reaches one by the middle of an action's name. */
export class PluginActions {
  readonly #home: string;
  readonly #options: LoadOptions;
  readonly #opened = new Map<string, Plugin | Failure | undefined>();

  constructor(home: string, options: LoadOptions) {
    this.#home = home;
    this.#options = options;
  }

  get(name: string): ActionDefinition | undefined {
    const [, pluginName, action = ""] = /^(?:integrations|tools)\.([\w-]+)\.(.+)$/.exec(name) ?? [];
    const plugin = pluginName === undefined ? undefined : this.#open(pluginName);
    if (plugin instanceof Failure)
      return standIn(name, { code: "bad-plugin", message: plugin.message, hint: plugin.hint });
    return plugin && pluginAction(plugin, action, name, CONVENTIONS);
  }

  /** The actions of the plugins in the usual folders. A plugin whose actions are not known has the one action `*`. */
  names(): string[] {
    return localPluginNames(this.#home, this.#options).flatMap((name) => {
      const plugin = this.#open(name);
      const actions = plugin instanceof Failure ? undefined : plugin?.manifest?.actions.keys();
      return plugin ? Array.from(actions ?? ["*"], (action) => `integrations.${name}.${action}`) : [];
    });
  }

  #open(name: string): Plugin | Failure | undefined {
    return this.#opened.getOrInsertComputed(name, () =>
      tryOrFailure(() => {
        const found = findPlugin(name, this.#home, this.#options);
        return found && openPlugin(found, this.#options);
      }),
    );
  }
}
