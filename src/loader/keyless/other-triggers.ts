import { type EffectAction, pureAction } from "../../model/action.ts";
import type { Plugin } from "../../model/plugin.ts";
import { t } from "../../model/type.ts";
import { readWebhook, WEBHOOK } from "../../parser/webhook.ts";
import { Keys } from "../../parser/yaml/keys.ts";
import type { YamlNode, YamlScalar } from "../../parser/yaml/tree.ts";
import { MappedText } from "../../source/mapped-text.ts";
import type { Span } from "../../source/source.ts";
import { PLUGIN_CONVENTIONS } from "../../stdlib/keyless/language.ts";
import { toText } from "../../stdlib/keyless/values.ts";
import { pluginPoll } from "../../stdlib/plugin/actions.ts";
import { isList, type Value } from "../../value/value.ts";
import type { TriggerType } from "./trigger-type.ts";

/** Other keys are free-form, for the guard to read. */
export const WEBHOOK_TRIGGER: TriggerType = {
  settings: pureAction({
    name: "webhook",
    help: "Starts a run for each request.",
    params: Object.fromEntries(
      Object.entries(WEBHOOK.keys).map(([name, { help }]) => [name, { type: t.any, default: null, help }]),
    ),
    open: true,
    run: () => null,
  }),
  build(given, { span, diagnostics, placeOf }) {
    const entries = Object.entries(given).map(
      ([name, value]) => [name, { key: scalarOf(name, span), value: nodeOf(value, placeOf(name)) }] as const,
    );
    const keys = new Keys({ kind: "map", entries: new Map(entries), span }, WEBHOOK, diagnostics);
    return { kind: "webhook", span, ...readWebhook(keys, diagnostics) };
  },
};

/** A webhook's settings are read from YAML, so their values are put back into that form. */
const nodeOf = (value: Value, span: Span): YamlNode =>
  isList(value) ? { kind: "list", items: value.map((item) => nodeOf(item, span)), span } : scalarOf(value, span);

const scalarOf = (value: Value, span: Span): YamlScalar => ({
  kind: "scalar",
  value,
  text: new MappedText(toText(value), span),
  quoted: false,
  span,
});

export function pluginEvent(plugin: Plugin, event: string): TriggerType {
  const poll = (cursor: Value): EffectAction => pluginPoll(plugin, event, cursor, PLUGIN_CONVENTIONS);
  const settings = poll(null);
  const defaults = Object.fromEntries(
    Object.entries(settings.params).map(([name, each]) => [name, each.default ?? null]),
  );
  return {
    settings,
    build(given, { span }) {
      const every = plugin.manifest?.events.get(event)?.every;
      if (every === undefined) return undefined;
      return { kind: "poll", span, name: settings.name, pause: every * 1000, args: { ...defaults, ...given }, poll };
    },
  };
}
