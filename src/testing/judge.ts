import type { Arguments } from "../model/action.ts";
import { errorText, type RunOutcome, type StepError } from "../model/outcome.ts";
import type { Status, StepExpectation, WorkflowTest, Written } from "../parser/test-file/tests.ts";
import type { StepDecided } from "../runtime/events.ts";
import type { Span } from "../source/source.ts";
import type { Masker } from "../value/mask.ts";
import { findUnknown, type Unknown } from "../value/unknown.ts";
import type { Value } from "../value/value.ts";
import { type Difference, differences, pathTo } from "./compare.ts";

/** An expectation that was not met. */
export interface Miss {
  readonly span: Span;
  readonly message: string;
  readonly hint?: string | undefined;
  readonly differences?: readonly Difference[];
  /** What went wrong in the run, where that explains it. */
  readonly errors?: readonly StepError[];
}

/** What a test's run did. */
interface Observation {
  readonly outcome: RunOutcome;
  readonly decisions: readonly StepDecided[];
  readonly masker: Masker;
}

export function judge(test: WorkflowTest, { outcome, decisions, masker }: Observation): Miss[] {
  const byRef = Map.groupBy(decisions, ({ step }) => step.ref);
  return [
    judgeRun(test, outcome, masker),
    ...test.steps.map((wanted) => judgeStep(wanted, byRef.get(wanted.ref.text) ?? [], masker)),
  ].flatMap((misses) => misses.filter((miss) => miss !== undefined));
}

type Misses = (Miss | undefined)[];

function judgeRun({ run }: WorkflowTest, { status, result, errors, doubt }: RunOutcome, masker: Masker): Misses {
  if (status !== run.status.value) {
    const hint = doubt?.origin && `\`${doubt.origin}\` has no mock, and the run is taken to get past it`;
    return [{ ...statusMiss("status", run.status, status), hint, errors }];
  }
  return [
    run.result && valueMiss("result", run.result, result, masker),
    run.error && errorMiss("error", run.error, errors, masker),
  ];
}

/** A step may run many times. It has failed if any instance has, and its result is the last one's. */
function judgeStep(wanted: StepExpectation, instances: readonly StepDecided[], masker: Masker): Misses {
  const path = pathTo("steps", wanted.ref.text);
  const reached = instances.filter(({ outcome }) => outcome.status !== "skipped");
  const errors = reached.flatMap(({ outcome, premise }) =>
    outcome.status === "failed" && !premise ? outcome.error : [],
  );
  const status = errors.length > 0 ? "failed" : reached.length > 0 ? "succeeded" : "skipped";
  const doubt = errors.length > 0 ? undefined : reached.map(doubtOf).find(Boolean);
  const why = status === "skipped" ? instances.at(-1)?.reasons.join("; ") || "it was never reached" : undefined;

  if (wanted.status && doubt) return [unknownMiss(`${path}.status`, wanted.status.span, doubt)];
  if (wanted.status && wanted.status.value !== status)
    return [{ ...statusMiss(`${path}.status`, wanted.status, status), hint: why, errors }];

  const lacks = ({ span }: Written, what: string): Miss => ({
    span,
    message: `\`${wanted.ref.text}\` ${status === "skipped" ? "was skipped" : status}, so it has no ${what}`,
    hint: why,
    errors,
  });
  // What a step is given, and gives, holds in every run that succeeds, unless it hangs on a condition.
  const unsure = reached.find(({ premise }) => premise && !premise.expected)?.premise?.cause;

  function judgeArguments(args: Written): Miss | undefined {
    const misses = reached
      .flatMap(callsOf)
      .map((call) => valueMiss(`${path}.args`, args, call, masker, { partly: true }));
    if (unsure) return unknownMiss(`${path}.args`, args.span, unsure);
    if (misses.includes(undefined)) return undefined;
    const [closest] = misses.toSorted((a, b) => (a?.differences?.length ?? 0) - (b?.differences?.length ?? 0));
    return closest ?? lacks(args, "arguments");
  }

  function judgeResult(result: Written): Miss | undefined {
    const last = reached.at(-1)?.outcome;
    if (unsure) return unknownMiss(`${path}.result`, result.span, unsure);
    return last?.status === "succeeded"
      ? valueMiss(`${path}.result`, result, last.result, masker)
      : lacks(result, "result");
  }

  const judgeError = (error: Written<string>): Miss | undefined =>
    doubt ? unknownMiss(`${path}.error`, error.span, doubt) : errorMiss(`${path}.error`, error, errors, masker);

  const { args, result, error } = wanted;
  return [args && judgeArguments(args), result && judgeResult(result), error && judgeError(error)];
}

const doubtOf = ({ outcome, premise }: StepDecided): Unknown | undefined =>
  premise?.cause ?? (outcome.status === "succeeded" ? outcome.doubt : undefined);

/** With the defaults that the action gets. */
function callsOf({ action, calls }: StepDecided): Arguments[] {
  const defaults = Object.entries(action?.params ?? {}).flatMap(([name, { default: value }]) =>
    value === undefined ? [] : [[name, value] as const],
  );
  return calls.map((given) => ({ ...Object.fromEntries(defaults), ...given }));
}

function statusMiss(path: string, { value, span }: Written<Status>, actual: string): Miss {
  return { span, message: `\`${path}\` differs`, differences: [{ path, expected: value, actual }] };
}

/** Both sides are masked, so that a test may expect either its made-up secret or the mask. */
function valueMiss(
  path: string,
  wanted: Written,
  actual: Value,
  masker: Masker,
  how?: { partly: true },
): Miss | undefined {
  const found = differences({ path, expected: masker.value(wanted.value), actual: masker.value(actual) }, how);
  if (found.length === 0) return undefined;
  const unknown = findUnknown(found.map((each) => each.actual ?? null));
  const miss = unknown
    ? unknownMiss(path, wanted.span, unknown)
    : { span: wanted.span, message: `\`${path}\` differs` };
  return { ...miss, differences: found };
}

function errorMiss(
  path: string,
  wanted: Written<string>,
  errors: readonly StepError[],
  masker: Masker,
): Miss | undefined {
  const [expected, actual] = [masker.text(wanted.value), errors.map(errorText).join("\n")];
  if (errors.length > 0 && actual.includes(expected)) return undefined;
  const difference = { path, expected, actual: errors.length > 0 ? actual : undefined };
  return { span: wanted.span, message: `\`${path}\` does not hold this text`, differences: [difference] };
}

function unknownMiss(path: string, span: Span, { origin, label }: Unknown): Miss {
  if (origin === undefined) {
    const hint = /^secrets?[ .]/i.test(label)
      ? "give it a made-up value under `secrets`"
      : "mock the step that reads it";
    return { span, message: `\`${path}\` rests on an unknown: ${label}`, hint };
  }
  const hint = `mock \`${origin}\`: give it a result under \`mocks\`, or an error under \`fails\``;
  return { span, message: `\`${path}\` rests on \`${origin}\`, which a test does not perform`, hint };
}
