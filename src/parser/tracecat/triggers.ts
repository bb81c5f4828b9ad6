import type { Trigger } from "../../model/trigger.ts";
import { t } from "../../model/type.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { readSchedule } from "../schedule.ts";
import { Keys, mapShape } from "../yaml/keys.ts";
import type { YamlNode } from "../yaml/tree.ts";

export const TRIGGER = mapShape({
  noun: "a trigger",
  keys: {
    type: { type: t.enum("webhook", "schedule"), required: true, help: "`webhook` or `schedule`." },
    ref: { type: t.str, help: "The trigger's name." },
    args: { type: t.dict(), help: "Its settings, as literals." },
  },
  ignored: ["id", "entrypoint"],
});

export interface TriggerNodes {
  readonly triggers: readonly YamlNode[];
  /** An export's `webhook` and `schedules` are the `args` of triggers, and replace those of their type. */
  readonly webhook: YamlNode | undefined;
  readonly schedules: readonly YamlNode[];
}

export function readTriggers(nodes: TriggerNodes, diagnostics: Diagnostics): Trigger[] {
  const declared = nodes.triggers.map((node) => {
    const keys = new Keys(node, TRIGGER, diagnostics);
    return { type: keys.value("type"), args: keys.node("args"), span: node.span };
  });
  const choose = (type: "webhook" | "schedule", exported: readonly YamlNode[]): typeof declared =>
    exported.length > 0
      ? exported.map((args) => ({ type, args, span: args.span }))
      : declared.filter((each) => each.type === type);
  const webhooks = choose("webhook", nodes.webhook ? [nodes.webhook] : []);
  const schedules = choose("schedule", nodes.schedules).flatMap(({ args }) => {
    const cron = args?.kind === "map" ? args.entries.get("cron")?.value : undefined;
    if (cron?.kind !== "scalar" || cron.value === null) return [];
    return readSchedule({ text: cron.text.text, span: cron.span }, diagnostics) ?? [];
  });
  return [...webhooks.map(({ span }): Trigger => ({ kind: "webhook", span })), ...schedules];
}
