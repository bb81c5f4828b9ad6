import type { Trigger } from "../../model/trigger.ts";
import { t } from "../../model/type.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { lineOf, type Span } from "../../source/source.ts";
import { readWebhook, WEBHOOK } from "../webhook.ts";
import { firstKeyOf, Keys, mapShape } from "../yaml/keys.ts";
import { isGiven, type YamlNode } from "../yaml/tree.ts";
import { checkRef } from "./refs.ts";
import { readScheduleArgs, SCHEDULE } from "./schedule.ts";

export const TRIGGER = mapShape({
  noun: "a trigger",
  keys: {
    type: { type: t.enum("webhook", "schedule"), required: true, help: "`webhook` or `schedule`." },
    ref: { type: t.union(t.str, t.int), help: "The trigger's name, of `a-z`, `0-9` and `_`." },
    args: { type: t.dict(), help: "Its settings, as literals." },
  },
  ignored: ["id", "entrypoint"],
});

/** What a server's database adds to an exported trigger. */
export const BOOKKEEPING = ["id", "workflow_id", "workspace_id", "created_at", "updated_at"];

export interface TriggerNodes {
  readonly triggers: readonly YamlNode[];
  /** An export's `webhook` and `schedules` are the `args` of triggers, and replace those of their type. */
  readonly webhook: YamlNode | undefined;
  readonly schedules: readonly YamlNode[];
}

interface Declared {
  readonly type: "webhook" | "schedule" | undefined;
  readonly ref?: string | undefined;
  readonly args: YamlNode | undefined;
  readonly span: Span;
  readonly ignored: readonly string[];
}

export function readTriggers(nodes: TriggerNodes, diagnostics: Diagnostics): Trigger[] {
  const declared = nodes.triggers.map((node) => readDeclared(node, diagnostics));
  const choose = (type: Declared["type"], exported: readonly YamlNode[]): Declared[] =>
    exported.length > 0
      ? exported.map((args) => ({ type, args, span: headOf(args), ignored: BOOKKEEPING }))
      : declared.filter((each) => each.type === type);
  return [
    ...readWebhooks(choose("webhook", nodes.webhook ? [nodes.webhook] : []), diagnostics),
    ...choose("schedule", nodes.schedules).flatMap((each) => readSchedule(each, diagnostics) ?? []),
  ];
}

const headOf = (node: YamlNode): Span => (node.kind === "map" ? firstKeyOf(node) : node.span);

function readDeclared(node: YamlNode, diagnostics: Diagnostics): Declared {
  const keys = new Keys(node, TRIGGER, diagnostics);
  const ref = keys.name("ref");
  checkRef(ref, diagnostics);
  return { type: keys.value("type"), ref: ref?.text, args: keys.node("args"), span: headOf(node), ignored: [] };
}

function readWebhooks(declared: readonly Declared[], diagnostics: Diagnostics): Trigger[] {
  const [first, ...surplus] = declared.map(({ args, span, ignored }): Trigger => {
    const keys = new Keys(args, { ...WEBHOOK, ignored }, diagnostics);
    return { kind: "webhook", span, ...readWebhook(keys, diagnostics) };
  });
  if (!first) return [];
  for (const { span } of surplus) {
    diagnostics.report("duplicate-key", span, "a workflow has at most one webhook", {
      hint: `the first is on line ${lineOf(first.span)}`,
    });
  }
  return [first];
}

function readSchedule({ ref, args, span, ignored }: Declared, diagnostics: Diagnostics): Trigger | undefined {
  const hint = "give it `args: {every: PT1H}` or `args: {cron: 0 9 * * *}`";
  if (!args || (args.kind === "map" && args.entries.size === 0)) {
    return void diagnostics.report("no-effect", span, "this schedule has no `args`, so it never fires", { hint });
  }

  if (args.kind === "map" && !isGiven(args, "cron") && !isGiven(args, "every"))
    diagnostics.report("missing-key", headOf(args), "a schedule needs `cron` or `every`", { hint });
  const settings = readScheduleArgs(new Keys(args, { ...SCHEDULE, ignored }, diagnostics), ref, diagnostics);
  return settings && { kind: "schedule", span, ...settings };
}
