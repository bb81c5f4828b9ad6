import type { Listener, RunEvent } from "../../runtime/events.ts";
import { writeJson } from "../../value/json-write.ts";
import type { PlainDict } from "../../value/value.ts";
import type { OutputFile } from "../output-file.ts";
import { outcomeRecord, stepRecord } from "./record.ts";
import { verdictOf } from "./verdict.ts";

/** Writes each event as one line of JSON. */
export function traceFileListener(file: OutputFile, isDry: boolean): Listener {
  return (event, runId) => {
    file.write(
      `${writeJson({ event: event.type, run_id: runId, time: new Date().toISOString(), ...fieldsOf(event, isDry) })}\n`,
    );
  };
}

function fieldsOf(event: RunEvent, isDry: boolean): PlainDict {
  if (event.type === "run-started")
    return { workflow: event.workflow.id, file: event.workflow.source.path, dry: isDry };
  if (event.type === "run-ended") return outcomeRecord(event.outcome);
  const { ref, span } = event.step;
  const place = { ref, address: event.address, file: span.source.path, ...span.source.positionAt(span.start) };
  switch (event.type) {
    case "step-started":
      return { ...place, action: event.action.name, args: event.args };
    case "step-retrying":
      return { ...place, attempt: event.error.attempt, error: event.error.message, pause_ms: event.pause };
    case "branch-decided":
      return { ...place, args: event.args, taken: event.taken };
    case "step-decided":
      return {
        ...place,
        ...stepRecord(event),
        verdict: verdictOf(event, isDry),
        reasons: event.reasons,
        possible_if: event.premise?.condition ?? null,
        duration_ms: Number(event.milliseconds.toFixed(3)),
      };
  }
}
