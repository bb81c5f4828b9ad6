import type { Trigger } from "../model/trigger.ts";
import type { Diagnostics } from "../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import type { Name } from "../source/source.ts";
import { parseCron } from "./cron.ts";

/** A trigger from a cron expression, with its faults and surprises reported. */
export function readSchedule({ text, span }: Name, diagnostics: Diagnostics): Trigger | undefined {
  const parsed = tryOrFailure(() => parseCron(text));
  if (parsed instanceof Failure) return void diagnostics.report("bad-schedule", span, parsed.message, parsed);
  for (const surprise of parsed.surprises) diagnostics.report("surprising-schedule", span, surprise);
  return { kind: "schedule", cron: parsed.cron, span };
}
