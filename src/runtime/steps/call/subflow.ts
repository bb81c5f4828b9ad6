import type { Arguments } from "../../../model/action.ts";
import { andThen, type Awaitable } from "../../../model/awaitable.ts";
import { calleeOf, NO_CALLEE } from "../../../model/control.ts";
import { errorText, type RunOutcome, SubflowFailure } from "../../../model/outcome.ts";
import type { CallStep, Iteration } from "../../../model/step.ts";
import { Failure } from "../../../source/errors.ts";
import { formatCount } from "../../../source/limits.ts";
import { placeOf } from "../../../source/source.ts";
import { isNumeric, toDouble } from "../../../value/number.ts";
import { findUnknown, Unknown } from "../../../value/unknown.ts";
import type { Value } from "../../../value/value.ts";
import { mapScalars } from "../../../value/walk.ts";
import { type ChildRequest, findChild, startChild } from "../../child-run.ts";
import type { Frame } from "../../frame.ts";
import { runPool } from "../pool.ts";
import type { StepContext, Work } from "../runner.ts";
import { compileItems, loopFailure } from "./for-each.ts";
import { compileInvocation, mockFor } from "./invoke.ts";

const MAX_LOOPED_SUBFLOWS = 4096;

/** One call, ready to start. In a dry run it is unknown when there is no telling what it would start. */
type Call = ChildRequest | Unknown;

/** A call of another workflow or, with `for_each`, one for each item. */
export function compileSubflow(step: CallStep, context: StepContext): Work {
  const invoke = compileInvocation(step, step, context, false);
  // A control action's call gives its arguments.
  const argumentsOf = (frame: Frame): Arguments => invoke(frame) as Arguments;
  if (step.forEach) return compileLooped(step, step.forEach, argumentsOf, context);
  return (frame) => {
    const args = argumentsOf(frame);
    const mock = mockFor(step, frame);
    if (mock !== undefined) return mock;
    return andThen(carryOut(callOf(args, "detach", step, frame), step, frame), (result) => {
      if (result instanceof Failure) throw result;
      return result;
    });
  };
}

function compileLooped(
  step: CallStep,
  iterations: readonly Iteration[],
  argumentsOf: (frame: Frame) => Arguments,
  { language }: StepContext,
): Work {
  const itemsOf = compileItems(iterations, language);
  return (frame) => {
    const { count, unknown, frameOf } = itemsOf(frame);
    if (count > MAX_LOOPED_SUBFLOWS) {
      const message = `\`for_each\` has ${formatCount(count)} items, and the limit for subflows is ${MAX_LOOPED_SUBFLOWS}`;
      throw new Failure(message, { hint: "use a scatter, which has no such limit", type: "ApplicationError" });
    }
    const frames = Array.from({ length: count }, (_, index) => frameOf(index));
    const items = frames.map((own) => ({ own, args: argumentsOf(own) }));
    const mock = mockFor(step, frame);
    if (mock !== undefined) return mock;
    // No subflow starts unless all can.
    const calls = items.map(({ own, args }) => ({ own, call: callOf(args, "wait", step, own) }));
    const settings = items[0]?.args ?? {};
    const size = groupSize(settings, count);
    const results: Value[] = [];
    const failures: [index: number, error: Failure][] = [];

    function start(index: number): Awaitable<void> {
      const item = calls[index];
      if (!item) return;
      return andThen(carryOut(item.call, step, item.own), (result) => {
        if (result instanceof Failure) failures.push([index, result]);
        results[index] =
          result instanceof Failure ? { is_error: true, type: "ChildWorkflowError", message: result.message } : result;
      });
    }

    const isStopped = (): boolean => frame.cancellation.reason !== undefined;
    const hasFailed = (): boolean => settings["fail_strategy"] === "all" && failures.length > 0;
    const runGroup = (group: number): Awaitable<void> =>
      runPool(size, size, (at) => start(group * size + at), isStopped);
    const all = runPool(Math.ceil(count / size), 1, runGroup, () => isStopped() || hasFailed());
    return andThen(all, () => {
      if (frame.cancellation.reason) throw frame.cancellation.reason;
      if (unknown) return unknown.relabel(unknown.label);
      if (hasFailed()) throw loopFailure(failures, count);
      return results;
    });
  };
}

function groupSize({ loop_strategy: strategy, batch_size: size }: Arguments, count: number): number {
  const wanted = strategy === "sequential" ? 1 : strategy === "batch" && isNumeric(size) ? toDouble(size) : count;
  return Math.max(Math.min(wanted, count), 1);
}

function callOf(args: Arguments, usualStrategy: "wait" | "detach", step: CallStep, frame: Frame): Call {
  const { trigger_inputs: payload, ...settings } = args;
  const unknown = frame.run.givesUnknowns ? findUnknown(settings) : undefined;
  if (unknown) return unknown.relabel(step.ref);
  const name = calleeOf((key) => args[key]);
  if (!name) throw new Failure(NO_CALLEE);
  const callee = findChild(name, step.span, frame);
  // A call that is only possible, of a workflow that is already being walked, could go on being possible for ever.
  for (let caller = frame.run.options.caller; caller && frame.premise; caller = caller.outer) {
    if (caller.callee === callee.program.workflow) return new Unknown(step.ref, step.ref);
  }
  const { toResult = (value) => value } = frame.run.language;
  const { wait_strategy: strategy, environment, timeout } = settings;
  return {
    callee,
    kind: (strategy ?? usualStrategy) === "wait" ? "waited" : "detached",
    payload: payload === undefined || payload === null ? undefined : toResult(payload),
    hides: step.maskOutput,
    environment: typeof environment === "string" ? environment : undefined,
    timeout: isNumeric(timeout) ? toDouble(timeout) * 1000 : undefined,
  };
}

/** Gives the subflow's result or its run id, or else why it failed. */
function carryOut(call: Call, step: CallStep, frame: Frame): Awaitable<Value | Failure> {
  const { run, notes, cancellation } = frame;
  if (call instanceof Unknown) {
    notes?.reasons.push("the subflow is not walked");
    return call;
  }
  const { id, ended } = startChild(call, frame, cancellation);
  if (call.kind === "detached") return id;
  return andThen(ended, (outcome) => {
    if (outcome.status === "failed" || outcome.status === "cancelled") return failureOf(call, outcome);
    if (!run.givesUnknowns) return outcome.result;
    // The caller cannot mock the subflow's steps, only the call.
    if (notes && outcome.doubt) notes.doubt = new Unknown(step.ref, step.ref);
    return mapScalars(outcome.result, (each) =>
      each instanceof Unknown ? new Unknown(step.ref, each.label, each.outline) : each,
    );
  });
}

function failureOf({ callee }: ChildRequest, { errors }: RunOutcome): Failure {
  const causes = errors.filter(({ ref }) => ref !== undefined);
  const [first] = errors;
  // Through many callers, the innermost fault is the one to tell.
  if (first?.causes) return new SubflowFailure(first.message, causes);
  const why = first ? `${first.span ? `${placeOf(first.span)}: ` : ""}${errorText(first)}` : "it was cancelled";
  const message = `in the subflow \`${callee.program.workflow.id}\`: ${why}`;
  return causes.length > 0 ? new SubflowFailure(message, causes) : new Failure(message);
}
