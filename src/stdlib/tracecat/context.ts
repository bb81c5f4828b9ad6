import type { FailureReport, RunFacts } from "../../model/language.ts";
import { errorText, type Exchange, type Outcome, type StepError } from "../../model/outcome.ts";
import { dictOf } from "../../value/dict.ts";
import { Unknown } from "../../value/unknown.ts";
import { typeNameOf, type Value } from "../../value/value.ts";

/** The shapes of `ACTIONS.ref`, errors, `ENV` and an error handler's payload. */

export const ENTRY_FIELDS = [
  "result",
  "result_typename",
  "error",
  "error_typename",
  "interaction",
  "interaction_id",
  "interaction_type",
] as const;

type Entry = Record<(typeof ENTRY_FIELDS)[number], Value>;

function entry(result: Value, error: Value, errorType: Value, exchange: Exchange | undefined): Entry {
  return {
    result,
    result_typename: result instanceof Unknown ? result : typeNameOf(result),
    error,
    error_typename: errorType,
    interaction: exchange ? exchange.answer : null,
    interaction_id: exchange ? exchange.id : null,
    interaction_type: exchange ? exchange.type : null,
  };
}

export function entryOf(outcome: Outcome, exchange?: Exchange): Value | undefined {
  if (outcome.status === "skipped") return undefined;
  if (outcome.status === "failed") return entry(null, entryError(outcome.error), outcome.error.type, exchange);
  const { result, errors, doubt = null } = outcome;
  return errors ? entry(result, errors.map(errorValue), "list", exchange) : entry(result, doubt, doubt, exchange);
}

/** A subflow's error maps its failed refs to their errors. */
function entryError(error: StepError): Value {
  return error.causes ? dictOf(error.causes.map((cause) => [cause.ref ?? "", entryError(cause)])) : errorValue(error);
}

/** Of a subflow's errors, the first. */
export function errorValue(error: StepError): Value {
  const { ref = null, message, type, attempt, address, children, causes: [cause] = [] } = error;
  if (cause) return errorValue(cause);
  return {
    ref,
    message,
    type,
    expr_context: "ACTIONS",
    attempt,
    stream_id: streamIdOf(address),
    children: children?.map(errorValue) ?? null,
  };
}

/** An address spells out the streams around its step: `hosts[4]/ports[0]/scan`. */
function streamIdOf(address: string): string {
  const streams = Array.from(address.matchAll(/(\w+)\[(\d+)\]\//g), ([, ref, index]) => `/${ref}:${index}`);
  return `<root>:0${streams.join("")}`;
}

const isoTime = (instant: number): string => new Date(instant).toISOString().replace("Z", "000+00:00");

export function describeRun({ id, environment, trigger, startedAt, slot }: RunFacts): Value {
  return {
    environment,
    variables: {},
    workflow: {
      trigger_type: trigger,
      execution_id: id,
      run_id: id,
      start_time: isoTime(startedAt),
      time_anchor: isoTime(slot ?? startedAt),
      dispatch_type: "push",
    },
  };
}

export function describeFailure({ workflow, facts, errors, handler }: FailureReport): Value {
  const ofActions = errors.filter(({ ref }) => ref !== undefined);
  return {
    message: errors.map(errorText).join("\n"),
    errors: ofActions.length > 0 ? ofActions.map(errorValue) : null,
    orig_wf_title: workflow.title,
    trigger_type: facts.trigger,
    orig_wf_id: workflow.id,
    handler_wf_id: handler.id,
    orig_wf_exec_id: facts.id,
    orig_wf_exec_url: null,
  };
}
