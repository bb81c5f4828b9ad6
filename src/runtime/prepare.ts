import { andThen, type Awaitable } from "../model/awaitable.ts";
import type { Program } from "../model/language.ts";
import type { Outcome, RunOutcome, StepError } from "../model/outcome.ts";
import { secretsReadBy } from "../model/workflow.ts";
import { Failure } from "../source/errors.ts";
import { formatDuration } from "../source/wording.ts";
import { Cancellation, Cancelled, startTimer } from "./cancellation.ts";
import { runErrorHandler } from "./child-run.ts";
import { compileExpression } from "./expression/compile.ts";
import { type Frame, rootFrame } from "./frame.ts";
import { Run, type RunOptions } from "./run.ts";
import { StepResults } from "./step-results.ts";
import { compileSteps } from "./steps/compile.ts";
import { errorOf } from "./steps/conclude.ts";

/** Starts one run. A workflow with only pure steps has ended by the time this returns. */
export type Starter = (options: RunOptions) => Awaitable<RunOutcome>;

/** Does all the work that runs of a checked workflow have in common. */
export function prepare({ workflow, language }: Program): Starter {
  const body = compileSteps(workflow.body, language);
  const returns = workflow.returns && compileExpression(workflow.returns, { language });
  const secrets = secretsReadBy(workflow);
  const keys = (workflow.keys ?? []).map((key) => compileExpression(key, { language }));

  function execute(frame: Frame, { payload, timeout = workflow.timeout }: RunOptions): Awaitable<RunOutcome> {
    const { run, cancellation } = frame;
    try {
      // Reading a secret is what has it masked, and a step that runs earlier may already hold its value.
      for (const [name = "", key] of secrets) run.effects.secret(run.environment, name, key);
      run.payload = language.acceptPayload(payload, workflow.expects, run);
      for (const key of keys)
        for (const text of language.spellingsOfKey?.(key(frame)) ?? []) run.effects.masker.add(text);
    } catch (error) {
      return failed(errorOf(error, undefined, frame, "PayloadError"));
    }
    const deadline = timeout ? (run.options.deadline ?? Date.now() + timeout) : undefined;
    const timeUp = (): void =>
      cancellation.cancel(new Failure(`the run timed out after ${formatDuration(timeout ?? 0)}`));
    const outcome = body(frame);
    const finish = (ended: Outcome): RunOutcome => {
      // No timer can fire while pure work goes on.
      if (deadline && Date.now() > deadline) timeUp();
      return outcomeOf(frame, ended);
    };
    if (!(outcome instanceof Promise)) return finish(outcome);
    const stop = deadline ? startTimer(Math.max(deadline - Date.now(), 0), timeUp) : undefined;
    return outcome.finally(() => andThen(run.effects.endRun?.(run.id), () => stop?.())).then(finish);
  }

  function outcomeOf(frame: Frame, outcome: Outcome): RunOutcome {
    const { run, cancellation } = frame;
    if (outcome.status === "failed") return failed(...run.deferredErrors, outcome.error);
    if (cancellation.reason) {
      const errors = [...run.deferredErrors, errorOf(cancellation.reason, undefined, frame, "TimeoutError")];
      return { status: cancellation.reason instanceof Cancelled ? "cancelled" : "failed", result: null, errors };
    }
    if (outcome.status === "skipped") return { status: "skipped", result: null, errors: [] };
    try {
      const result = returns ? run.resultOf(returns(frame)) : null;
      const { deferredErrors: errors, doubt } = run;
      return { status: errors.length > 0 ? "failed" : "succeeded", result, errors, doubt };
    } catch (error) {
      return failed(errorOf(error, undefined, frame, "ApplicationError"));
    }
  }

  return (options) => {
    const run = new Run(language, workflow, options);
    const frame = rootFrame(run, new StepResults(), new Cancellation(options.cancellation));
    run.emit?.({ type: "run-started", workflow });
    const end = (outcome: RunOutcome): RunOutcome => {
      frame.cancellation.close();
      run.emit?.({ type: "run-ended", outcome });
      return outcome;
    };
    return andThen(execute(frame, options), (outcome) =>
      outcome.status === "failed" && !frame.cancellation.reason
        ? andThen(runErrorHandler(workflow, outcome.errors, frame), () => end(outcome))
        : end(outcome),
    );
  };
}

const failed = (...errors: StepError[]): RunOutcome => ({ status: "failed", result: null, errors });
