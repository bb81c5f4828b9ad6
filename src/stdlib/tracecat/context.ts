import type { RunFacts } from "../../model/language.ts";
import type { Outcome, StepError } from "../../model/outcome.ts";
import { Unknown } from "../../value/unknown.ts";
import { typeNameOf, type Value } from "../../value/value.ts";

/** The shapes of `ACTIONS.ref` and `ENV`. */

export const ENTRY_FIELDS = [
  "result",
  "result_typename",
  "error",
  "error_typename",
  "interaction",
  "interaction_id",
  "interaction_type",
] as const;

function entry(result: Value, error: Value, errorType: Value): Record<(typeof ENTRY_FIELDS)[number], Value> {
  return {
    result,
    result_typename: result instanceof Unknown ? result : typeNameOf(result),
    error,
    error_typename: errorType,
    interaction: null,
    interaction_id: null,
    interaction_type: null,
  };
}

export function errorValue({ ref, message, type, attempt }: StepError): Value {
  return { ref: ref ?? null, message, type, expr_context: "ACTIONS", attempt, stream_id: "<root>:0", children: null };
}

export function entryOf(outcome: Outcome): Value | undefined {
  if (outcome.status === "skipped") return undefined;
  if (outcome.status === "failed") return entry(null, errorValue(outcome.error), outcome.error.type);
  return entry(outcome.result, outcome.doubt ?? null, outcome.doubt ?? null);
}

export function describeRun({ id, environment, trigger, startedAt }: RunFacts): Value {
  const start = new Date(startedAt).toISOString().replace("Z", "000+00:00");
  return {
    environment,
    variables: {},
    workflow: {
      trigger_type: trigger,
      execution_id: id,
      run_id: id,
      start_time: start,
      time_anchor: start,
      dispatch_type: "push",
    },
  };
}
