import type { Arguments } from "../model/action.ts";
import type { Value } from "../value/value.ts";
import { mapScalars } from "../value/walk.ts";
import type { RunEvent } from "./events.ts";

export const redact = (value: Value): Value => mapScalars(value, () => "[REDACTED]");

const redactEach = (args: Arguments): Arguments =>
  Object.fromEntries(Object.entries(args).map(([name, value]) => [name, redact(value)]));

/** An event less its values, for a run that works on what its caller hides. Reasons go too, as they quote values. */
export function redactEvent(event: RunEvent): RunEvent {
  switch (event.type) {
    case "step-started":
    case "branch-decided":
      return { ...event, args: redactEach(event.args) };
    case "step-decided": {
      const { outcome } = event;
      const shown = outcome.status === "succeeded" ? { ...outcome, result: redact(outcome.result) } : outcome;
      return { ...event, outcome: shown, calls: event.calls.map(redactEach), reasons: [] };
    }
    case "run-ended":
      return { ...event, outcome: { ...event.outcome, result: redact(event.outcome.result) } };
    case "run-started":
    case "step-retrying":
      return event;
  }
}
