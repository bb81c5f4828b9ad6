import type { Checker } from "../../checker/keyless/checker.ts";
import { admitArgument, missingArgument, parameterOf } from "../../model/arguments.ts";
import { constantOf, type DictExpression, entryOf } from "../../model/expression.ts";
import type { Surroundings } from "../../model/surroundings.ts";
import type { Trigger } from "../../model/trigger.ts";
import type { Workflow } from "../../model/workflow.ts";
import type { TRIGGER } from "../../parser/keyless/shapes.ts";
import { isBuiltIn, isListed } from "../../parser/keyless/step.ts";
import type { Keys } from "../../parser/yaml/keys.ts";
import { Diagnostics, isError } from "../../source/diagnostics.ts";
import { Failure } from "../../source/errors.ts";
import type { Span } from "../../source/source.ts";
import { KEYLESS } from "../../stdlib/keyless/language.ts";
import { findUnknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { CONTRACT_TRIGGER } from "./contract-trigger.ts";
import { pluginEvent, WEBHOOK_TRIGGER } from "./other-triggers.ts";
import type { ListedPlugins } from "./plugins.ts";
import { TIME_TRIGGER } from "./time-trigger.ts";
import type { TriggerSite, TriggerType } from "./trigger-type.ts";

type TriggerKeys = Keys<typeof TRIGGER.keys>;

/** `manual` arms nothing. */
export const TRIGGER_TYPES: Readonly<Record<string, TriggerType>> = {
  time: TIME_TRIGGER,
  event: CONTRACT_TRIGGER,
  webhook: WEBHOOK_TRIGGER,
  webhooks: WEBHOOK_TRIGGER,
};

/** Checks the trigger's parameters, and builds it now if they are all known. */
export function readTrigger(
  keys: TriggerKeys,
  parameters: DictExpression,
  span: Span,
  plugins: ListedPlugins,
  checker: Checker,
): Pick<Workflow, "triggers" | "unsettledTrigger"> {
  const { diagnostics, known } = checker;
  checker.expression(parameters, { noun: "a trigger's parameter", parameters, lacksPayload: true });
  const type = typeOf(keys, span, plugins, diagnostics);
  if (!type) return { triggers: [] };
  for (const { key, value } of parameters.entries)
    if (parameterOf(type.settings, String(constantOf(key)))) checker.refuseQuestions(value);
  const action = keys.name("event") ?? { text: type.settings.name, span };
  const given = checker.invocation(
    { action, args: parameters, argsSpan: keys.keySpan("params") ?? span },
    true,
    type.settings,
  );
  const place = { span, placeOf: (name: string) => entryOf(parameters, name)?.span ?? span };
  const site = { ...place, diagnostics, surroundings: known.surroundings(parameters) };
  const trigger = findUnknown(given) ? undefined : type.build(given, site);
  if (trigger) return { triggers: [trigger] };
  return {
    triggers: [],
    unsettledTrigger: { parameters, settle: (surroundings) => settle(type, parameters, place, surroundings) },
  };
}

function typeOf(
  keys: TriggerKeys,
  span: Span,
  plugins: ListedPlugins,
  diagnostics: Diagnostics,
): TriggerType | undefined {
  const [type = "manual", using, event] = [keys.value("type"), keys.name("using"), keys.name("event")];
  const isOfPlugin = type === "event" && using !== undefined && !isBuiltIn(using);
  for (const key of isOfPlugin ? [] : type === "event" ? (["event"] as const) : (["using", "event"] as const)) {
    const place = keys.keySpan(key);
    const hint = "that is `{type: event, using: PLUGIN, event: NAME}`; a contract's event goes under `params`";
    if (place) diagnostics.report("conflict", place, `\`${key}\` is for a plugin's event`, { hint });
  }
  if (!isOfPlugin) return TRIGGER_TYPES[type];
  if (!event) diagnostics.report("missing-key", span, "a plugin's event needs `event`");
  const plugin = isListed(using, { plugins: new Set(plugins.keys()), diagnostics }) && plugins.get(using.text);
  return plugin && event ? pluginEvent(plugin, event.text) : undefined;
}

function settle(
  { settings, build }: TriggerType,
  parameters: DictExpression,
  place: Pick<TriggerSite, "span" | "placeOf">,
  surroundings: Surroundings,
): Trigger {
  const given: Record<string, Value> = {};
  for (const name of parameters.entries.map(({ key }) => String(constantOf(key)))) {
    const parameter = parameterOf(settings, name);
    const value = parameter && surroundings.parameter(name);
    if (parameter && value !== undefined) given[name] = admitArgument(name, value, parameter, KEYLESS);
    else if (parameter && parameter.default === undefined) throw missingArgument(settings, name);
  }
  const diagnostics = new Diagnostics();
  for (const finding of settings.review?.(given, surroundings) ?? [])
    diagnostics.report(finding.code, place.placeOf(finding.argument ?? ""), finding.message, finding);
  const trigger = build(given, { ...place, diagnostics, surroundings });
  const fault = diagnostics.list().find(isError);
  if (trigger && !fault) return trigger;
  throw new Failure(fault?.message ?? "what the trigger needs is not known", fault ?? place);
}
