import type { Cron } from "../model/schedule.ts";
import type { Trigger } from "../model/trigger.ts";
import type { Diagnostics } from "../source/diagnostics.ts";
import type { Name } from "../source/source.ts";
import { parseCron } from "./cron.ts";

/** A cron expression, with its faults and surprises reported. */
export function readCron({ text, span }: Name, diagnostics: Diagnostics, parse = parseCron): Cron | undefined {
  const parsed = diagnostics.attempt("bad-schedule", span, () => parse(text));
  if (!parsed) return undefined;
  for (const surprise of parsed.surprises) diagnostics.report("surprising-schedule", span, surprise);
  return parsed.cron;
}

/** A trigger that is a cron expression and nothing more. */
export function readSchedule(cron: Name, diagnostics: Diagnostics): Trigger | undefined {
  const timing = readCron(cron, diagnostics);
  return timing && { kind: "schedule", span: cron.span, name: cron.text, schedule: { timing }, online: true };
}
