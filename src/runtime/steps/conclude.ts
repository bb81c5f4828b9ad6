import type { ActionDefinition } from "../../model/action.ts";
import { type Outcome, SKIPPED, type StepError, SubflowFailure } from "../../model/outcome.ts";
import type { Step } from "../../model/step.ts";
import { Failure } from "../../source/errors.ts";
import type { Frame } from "../frame.ts";
import { redact } from "../redacted.ts";
import { steadyNow } from "../stopwatch.ts";

/** Anything thrown that is not a `Failure` is a bug of ours, and goes on up. */
export function errorOf(error: unknown, step: Step | undefined, frame: Frame, usualType: string): StepError {
  // Past every limit that we check, a value can still be too deep or too long for the engine.
  const failure = error instanceof RangeError ? new Failure(`a value grew too large: ${error.message}`) : error;
  if (!(failure instanceof Failure)) throw error;
  const { masker } = frame.run.effects;
  return {
    ref: step?.ref,
    address: frame.address,
    span: failure.span ?? step?.span,
    message: masker.text(failure.message),
    hint: failure.hint && masker.text(failure.hint),
    type: failure.type ?? usualType,
    attempt: frame.attempt,
    causes: failure instanceof SubflowFailure ? failure.causes : undefined,
  };
}

/** Every step instance ends here, once: its entry is stored for later steps, and its event goes out. */
export function conclude(step: Step, frame: Frame, outcome: Outcome, action?: ActionDefinition): Outcome {
  const { run, notes, premise, address } = frame;
  const entry = run.language.entryOf?.(outcome, frame.exchange);
  if (entry !== undefined) frame.results.set(step.ref, entry, premise);
  if (!run.emit || !notes) return outcome;
  const isHidden = outcome.status === "succeeded" && step.kind === "call" && step.maskOutput;
  run.emit({
    type: "step-decided",
    step,
    address,
    outcome: isHidden ? { ...outcome, result: redact(outcome.result) } : outcome,
    action,
    calls: notes.calls,
    reasons: notes.reasons.map((reason) => run.effects.masker.text(reason)),
    mocked: notes.mocked,
    reachedOut: notes.reachedOut,
    premise,
    milliseconds: steadyNow() - notes.startedAt,
  });
  return outcome;
}

export function concludeSkipped(step: Step, frame: Frame, reason: string | undefined): Outcome {
  if (reason) frame.notes?.reasons.push(reason);
  return conclude(step, frame, SKIPPED);
}

/** A step that was stopped from outside did not fail: it counts as skipped. */
export function concludeThrown(
  step: Step,
  frame: Frame,
  error: unknown,
  usualType: string,
  action?: ActionDefinition,
): Outcome {
  const stopped = frame.cancellation.reason;
  if (stopped) return concludeSkipped(step, frame, `cancelled: ${stopped.message}`);
  return conclude(step, frame, { status: "failed", error: errorOf(error, step, frame, usualType) }, action);
}
