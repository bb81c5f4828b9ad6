import path from "node:path";
import { type EffectAction, effectAction, type Remark } from "../../model/action.ts";
import type { EffectContext } from "../../model/effects.ts";
import type { PluginCall } from "../../model/host/plugins.ts";
import type { Plugin, PluginMember } from "../../model/plugin.ts";
import { hasType, t, type Type } from "../../model/type.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { suggest } from "../../source/suggest.ts";
import { dictOf } from "../../value/dict.ts";
import type { Value } from "../../value/value.ts";
import { standIn } from "../stand-in.ts";
import { parameterFor } from "./parameters.ts";

/** All that differs between dialects in calling a plugin. */
export interface PluginConventions {
  /** The type of any number. */
  readonly number: Type;
  readJson(text: string): Value;
  /** The step's result, from what `run` returned; undefined when that was nothing. */
  resultOf(value: Value | undefined): Value;
}

const POLLED = t.object([["events", t.list(t.object([["id", t.union(t.str, t.int)]]))]]);

/** The plugin's action `own`, as the workflow knows it by `name`. One that is missing or unknown says so in `check`. */
export function pluginAction(plugin: Plugin, own: string, name: string, conventions: PluginConventions): EffectAction {
  return defineMember(plugin, "actions", own, name, conventions, async (call, { host, runId, address }) => {
    const text = await host.plugins.run(call, `${runId}:${address}`);
    return conventions.resultOf(text === undefined ? undefined : conventions.readJson(text));
  });
}

/** One poll of the plugin's event `own`, from a cursor, as an action. It gives `{events: [{id, payload}], cursor}`. */
export function pluginPoll(plugin: Plugin, own: string, cursor: Value, conventions: PluginConventions): EffectAction {
  return defineMember(plugin, "events", own, `${plugin.name}.${own}`, conventions, async (call, { host }) => {
    const polled = conventions.readJson((await host.plugins.poll(call, cursor)) ?? "null");
    if (hasType(polled, POLLED)) return polled;
    throw new Failure("`poll` must return `{events: [{id, payload}], cursor}`, with text or an integer as each `id`");
  });
}

function defineMember(
  plugin: Plugin,
  kind: "actions" | "events",
  own: string,
  name: string,
  { number }: PluginConventions,
  send: (call: PluginCall, context: EffectContext) => Promise<Value>,
): EffectAction {
  const members: ReadonlyMap<string, PluginMember> | undefined = plugin.manifest?.[kind];
  if (!members) return standIn(name, unchecked(plugin));
  const member = members.get(own);
  if (!member) {
    const message = `the plugin \`${plugin.name}\` has no \`${own}\` among its ${kind}`;
    return standIn(name, { code: "unknown-action", message, hint: suggest(own, members.keys()).hint });
  }
  const params = tryOrFailure(() =>
    Array.from(member.params, ([key, each]) => [key, parameterFor(key, each, number)] as const),
  );
  if (params instanceof Failure) {
    return standIn(name, { code: "bad-plugin", message: `in a parameter of \`${name}\`: ${params.message}` });
  }
  return effectAction({
    name,
    help: member.description,
    about: { source: path.relative(".", plugin.entry) },
    effect: "code",
    params: Object.fromEntries(params),
    secrets: member.secrets,
    perform(args, context) {
      const { secret, signal, masker, printing } = context;
      // An optional parameter that was not given is left out, as JavaScript expects.
      const given = Object.entries(args).filter(([key, value]) => value !== null || member.params.get(key)?.required);
      const secrets = member.secrets.map(
        (need) => [need.name, dictOf(need.keys.map((key) => [key, secret(need.name, key) ?? null]))] as const,
      );
      const call = { entry: plugin.entry, name: own, params: dictOf(given), secrets: dictOf(secrets) };
      return send({ ...call, signal, masker, stderr: printing.stderr }, context);
    },
  });
}

function unchecked({ name }: Plugin): Remark {
  return {
    code: "unchecked-plugin",
    message: `the steps of the plugin \`${name}\` are unchecked without --load-plugins, as it has no fresh manifest`,
    hint: "`--load-plugins` imports it, which runs its code; `wflow plugins manifest` records what it offers",
  };
}
