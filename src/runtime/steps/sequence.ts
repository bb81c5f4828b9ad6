import { DONE, type Outcome, SKIPPED } from "../../model/outcome.ts";
import type { RepeatStep, Step } from "../../model/step.ts";
import { enter, enterItem, type Frame } from "../frame.ts";
import type { Runner, StepContext } from "./runner.ts";

const ROUNDS_BETWEEN_BREATHS = 1000;

/** Runs steps one after another, until one fails. `taken` counts the refs already used at this address. */
export function compileSequence(
  steps: readonly Step[],
  context: StepContext,
  taken = new Map<string, number>(),
): Runner {
  const compiled = steps.map((step) => {
    const count = (taken.get(step.ref) ?? 0) + 1;
    taken.set(step.ref, count);
    // Two steps may capture one name, and so share a ref; their addresses must still differ.
    return { step, name: count === 1 ? step.ref : `${step.ref}#${count}`, run: context.compile(step) };
  });

  function stops(step: Step, outcome: Outcome, frame: Frame): boolean {
    // A step that may not even be reached fails nothing.
    if (outcome.status !== "failed" || frame.premise) return false;
    if (step.kind !== "call" || !step.continuesOnError) return true;
    frame.run.deferredErrors.push(outcome.error);
    return false;
  }

  return async (frame) => {
    for (const { step, name, run } of compiled) {
      if (frame.cancellation.reason) return SKIPPED;
      const outcome = await run(enter(frame, name));
      if (stops(step, outcome, frame)) return outcome;
    }
    return DONE;
  };
}

export function compileRepeat(step: RepeatStep, context: StepContext): Runner {
  const body = compileSequence(step.steps, context);
  return async (frame) => {
    for (let round = 0; round < step.count && !frame.cancellation.reason; round++) {
      const outcome = await body(enterItem(frame, round));
      if (outcome.status === "failed") return outcome;
      // Steps that never wait would otherwise keep signals out.
      if ((round + 1) % ROUNDS_BETWEEN_BREATHS === 0) await new Promise(setImmediate);
    }
    return DONE;
  };
}
