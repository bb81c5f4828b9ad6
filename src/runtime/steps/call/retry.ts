import type { Expression } from "../../../model/expression.ts";
import type { Language } from "../../../model/language.ts";
import type { CallStep, RetryPolicy } from "../../../model/step.ts";
import { Failure } from "../../../source/errors.ts";
import { formatCount } from "../../../source/limits.ts";
import { formatDuration } from "../../../source/wording.ts";
import { Unknown } from "../../../value/unknown.ts";
import type { Value } from "../../../value/value.ts";
import { Cancellation, startTimer } from "../../cancellation.ts";
import { compileExpression } from "../../expression/compile.ts";
import type { Evaluator } from "../../expression/evaluator.ts";
import type { Frame } from "../../frame.ts";
import { errorOf } from "../conclude.ts";
import type { Work } from "../runner.ts";

/** Each of these wraps a step's work in one part of its policy. */

/** A fault in the policy itself is not the action's. */
export function compilePolicy(expression: Expression, language: Language): Evaluator {
  const evaluate = compileExpression(expression, { language });
  return (frame) => {
    try {
      return evaluate(frame);
    } catch (error) {
      throw error instanceof Failure ? new Failure(error.message, { ...error, type: "ApplicationError" }) : error;
    }
  };
}

/** An unknown time is only ever met in a dry run, where nothing takes time. */
const millisecondsOf = (value: Value): number => (value instanceof Unknown ? 0 : Number(value));

export function withTimeout(work: Work, timeout: Expression, language: Language): Work {
  const limitOf = compilePolicy(timeout, language);
  return (frame) => {
    const limit = millisecondsOf(limitOf(frame));
    const cancellation = new Cancellation(frame.cancellation);
    const started = work({ ...frame, cancellation });
    if (!(started instanceof Promise)) {
      cancellation.close();
      return started;
    }
    const stop = startTimer(limit, () =>
      cancellation.cancel(new Failure(`timed out after ${formatDuration(limit)}`, { type: "TimeoutError" })),
    );
    return started.finally(() => {
      stop();
      cancellation.close();
    });
  };
}

export function withRetries(work: Work, step: CallStep, policy: RetryPolicy, language: Language): Work {
  const firstPauseOf = policy.pause ? compilePolicy(policy.pause, language) : () => 0;

  const { attempts } = policy;
  const attemptsOf = typeof attempts === "number" ? () => attempts : compilePolicy(attempts, language);

  async function retry(frame: Frame, firstError: unknown): Promise<Value> {
    const { run, cancellation } = frame;
    let error = firstError;
    let pause = millisecondsOf(firstPauseOf(frame));
    const most = Math.min(Number(attemptsOf(frame)), run.effects.maxRounds);
    while (error instanceof Failure && !cancellation.reason && frame.attempt < most) {
      const { address } = frame;
      run.emit?.({ type: "step-retrying", step, address, error: errorOf(error, step, frame, "ExecutionError"), pause });
      await run.effects.wait(`${address}:retry${frame.attempt}`, pause, cancellation.signal);
      if (policy.doublesUpTo) pause = Math.min(pause * 2, policy.doublesUpTo);
      frame.attempt++;
      frame.notes?.calls.splice(0);
      try {
        return await work(frame);
      } catch (next) {
        error = next;
      }
    }
    throw error;
  }

  return (frame) => {
    try {
      const started = work(frame);
      return started instanceof Promise ? started.catch((error: unknown) => retry(frame, error)) : started;
    } catch (error) {
      return retry(frame, error);
    }
  };
}

export function withDelay(work: Work, delay: Expression, language: Language): Work {
  const delayOf = compilePolicy(delay, language);
  return async (frame) => {
    const milliseconds = delayOf(frame);
    if (milliseconds !== 0) {
      frame.notes?.reasons.push(
        `starts after ${milliseconds instanceof Unknown ? milliseconds : formatDuration(Number(milliseconds))}`,
      );
      await frame.run.effects.wait(`${frame.address}:delay`, millisecondsOf(milliseconds), frame.cancellation.signal);
    }
    return work(frame);
  };
}

export function withUntil(work: Work, step: CallStep, until: Expression, language: Language): Work {
  const isDone = compilePolicy(until, language);
  return async (frame) => {
    const { effects } = frame.run;
    const earlierReasons = frame.notes?.reasons.length ?? 0;
    for (let round = 1; round <= effects.maxRounds; round++) {
      frame.notes?.calls.splice(0);
      frame.notes?.reasons.splice(
        earlierReasons,
        Infinity,
        ...(round > 1 ? [`round ${round} of \`retry_until\``] : []),
      );
      const own = { ...frame, address: round > 1 ? `${frame.address}~${round}` : frame.address };
      const result = await Promise.try(work, own).finally(() => (frame.attempt = own.attempt));
      const entry = language.entryOf?.({ status: "succeeded", result: frame.run.resultOf(result) }, frame.exchange);
      frame.results.set(step.ref, entry ?? null, frame.premise);
      const done = isDone(own);
      if (done instanceof Unknown) frame.notes?.reasons.push(`repeats until ${done} holds`);
      if (done instanceof Unknown || language.isTruthy(done)) return result;
      frame.attempt = 1;
      // With no pause of its own, a pure step would otherwise never let a signal or a time limit in.
      await new Promise(setImmediate);
      if (frame.cancellation.reason) throw frame.cancellation.reason;
    }
    throw new Failure(`\`retry_until\` is still false after ${formatCount(effects.maxRounds)} rounds`, {
      span: until.span,
      hint: "a mock gives the same result each round, so give it the final one",
      type: "ApplicationError",
    });
  };
}
