import { TEMPLATE_OPEN } from "../../lexer/template.ts";
import type { Schedule, Timing } from "../../model/schedule.ts";
import type { ScheduleSettings } from "../../model/trigger.ts";
import { t } from "../../model/type.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Name } from "../../source/source.ts";
import { isNumeric, toDouble } from "../../value/number.ts";
import { instantOf, parseIsoDuration, parseIsoTime } from "../iso-time.ts";
import { readCron } from "../schedule.ts";
import { type Keys, mapShape } from "../yaml/keys.ts";
import { scalarsIn, toValue, type YamlNode } from "../yaml/tree.ts";
import { milliseconds, timeLimit } from "./seconds.ts";

const duration = t.union(t.str, t.num);

export const SCHEDULE = mapShape({
  noun: "a schedule",
  keys: {
    cron: { type: t.str, help: "A cron expression, in UTC unless it starts with `CRON_TZ=Zone`." },
    every: { type: duration, help: "An ISO 8601 duration such as `PT90S`, or seconds, counted from the Unix epoch." },
    offset: { type: duration, help: "A duration, shorter than `every`, by which each slot is later." },
    start_at: { type: t.any, help: "An ISO 8601 time before which nothing fires." },
    end_at: { type: t.any, help: "An ISO 8601 time after which nothing fires." },
    inputs: { type: t.dict(), help: "Each run's `TRIGGER`." },
    timeout: { type: t.num, min: 0, help: "Seconds that a run may take; 0 is no limit." },
    status: { type: t.enum("online", "offline"), help: "An offline schedule never fires." },
    overlap: { type: t.enum("allow", "skip"), help: "`skip` drops a slot while the last run is unfinished." },
  },
});

type ScheduleKeys = Keys<typeof SCHEDULE.keys>;

/** Undefined when its times are missing or at fault. */
export function readScheduleArgs(
  keys: ScheduleKeys,
  ref: string | undefined,
  diagnostics: Diagnostics,
): ScheduleSettings | undefined {
  const schedule = readTimes(keys, diagnostics);
  const payload = readInputs(keys, diagnostics);
  return (
    schedule && {
      name: ref ?? (keys.name("cron") ?? keys.name("every"))?.text ?? "",
      schedule,
      payload,
      timeout: timeLimit(keys.value("timeout")),
      skipsOverlap: keys.value("overlap") === "skip",
      online: keys.value("status") !== "offline",
    }
  );
}

function readTimes(keys: ScheduleKeys, diagnostics: Diagnostics): Schedule | undefined {
  const timing = readTiming(keys, diagnostics);
  const [start, end] = [readInstant(keys.node("start_at"), diagnostics), readInstant(keys.node("end_at"), diagnostics)];
  const endSpan = keys.node("end_at")?.span;
  if (endSpan && start !== undefined && end !== undefined && end < start) {
    diagnostics.report("bad-schedule", endSpan, "this schedule can never fire: `end_at` is before `start_at`");
  }
  return timing && { timing, start, end };
}

function readTiming(keys: ScheduleKeys, diagnostics: Diagnostics): Timing | undefined {
  const [every, offset] = [readDuration(keys, "every", diagnostics), readDuration(keys, "offset", diagnostics)];
  if (every && every.milliseconds < 1000)
    diagnostics.report("bad-schedule", every.span, "`every` must be at least one second");
  const cron = keys.name("cron");
  if (cron) {
    for (const key of ["every", "offset"] as const) {
      const span = keys.keySpan(key);
      if (span) diagnostics.report("no-effect", span, `\`${key}\` is ignored, as the schedule has \`cron\``);
    }
    return readCron(cron, diagnostics);
  }
  if (!every || every.milliseconds < 1000) return undefined;
  if (offset && (offset.milliseconds < 0 || offset.milliseconds >= every.milliseconds)) {
    diagnostics.report("bad-schedule", offset.span, "`offset` must be zero or more, and shorter than `every`");
  }
  return { kind: "elapsed", anchor: offset?.milliseconds ?? 0, milliseconds: every.milliseconds };
}

function readDuration(
  keys: ScheduleKeys,
  key: "every" | "offset",
  diagnostics: Diagnostics,
): (Name & { milliseconds: number }) | undefined {
  const [written, value] = [keys.name(key), keys.value(key)];
  if (!written) return undefined;
  const seconds = isNumeric(value) ? toDouble(value) : parseIsoDuration(written.text);
  if (seconds !== undefined && Number.isFinite(seconds)) return { ...written, milliseconds: milliseconds(seconds) };
  return void diagnostics.report("bad-schedule", written.span, `\`${written.text}\` is not a duration`, {
    hint: "write ISO 8601, as in `PT90S`, `PT5M` or `P1D`, or a number of seconds",
  });
}

function readInstant(node: YamlNode | undefined, diagnostics: Diagnostics): number | undefined {
  if (!node) return undefined;
  const time = node.kind === "scalar" ? parseIsoTime(node.text.text) : undefined;
  if (time) return instantOf(time);
  return void diagnostics.report("bad-schedule", node.span, "this is not an ISO 8601 time", {
    hint: "write one such as `2027-01-05T09:00:00Z`",
  });
}

function readInputs(keys: ScheduleKeys, diagnostics: Diagnostics): ScheduleSettings["payload"] {
  const [node, span] = [keys.node("inputs"), keys.keySpan("inputs")];
  if (!node || !span) return undefined;
  for (const scalar of scalarsIn(node).filter(({ text }) => text.text.includes(TEMPLATE_OPEN))) {
    diagnostics.report("no-effect", scalar.span, "a schedule's `inputs` are literals, so this is not evaluated");
  }
  const inputs = toValue(node);
  return { span, at: () => inputs };
}
