import type { Program } from "../model/language.ts";
import type { Diagnostics } from "../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";

/** A schedule whose payload the workflow refuses would fail at every slot. */
export function checkSchedulePayloads({ workflow, language }: Program, diagnostics: Diagnostics): void {
  for (const trigger of workflow.triggers) {
    if (trigger.kind !== "schedule" || !(trigger.payload || trigger.online)) continue;
    const refusal = tryOrFailure(() => language.acceptPayload(trigger.payload?.at(0), workflow.expects));
    if (!(refusal instanceof Failure)) continue;
    diagnostics.report("bad-value", trigger.payload?.span ?? trigger.span, refusal.message, {
      hint: "give the schedule `inputs` that fit `entrypoint.expects`",
    });
  }
}
