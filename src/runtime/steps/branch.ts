import { DONE, type Outcome } from "../../model/outcome.ts";
import type { BranchStep } from "../../model/step.ts";
import { Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { type Frame, supposing } from "../frame.ts";
import { compileInvocation } from "./call/invoke.ts";
import { concludeThrown } from "./conclude.ts";
import type { Runner, StepContext } from "./runner.ts";
import { compileSequence } from "./sequence.ts";

export function compileBranch(step: BranchStep, context: StepContext): Runner {
  const test = compileInvocation(step, step.test, context);
  const refs = new Map<string, number>();
  const [main, otherwise] = [
    compileSequence(step.steps, context, refs),
    compileSequence(step.otherwise, context, refs),
  ];

  /** Each side starts from the same variables. What either captures is unknown afterwards. */
  async function walkBoth(frame: Frame, cause: Unknown): Promise<Outcome> {
    const { run } = frame;
    const before = run.variables;
    const changed = new Set<string>();
    for (const [side, holds] of [
      [main, !step.negated],
      [otherwise, step.negated],
    ] as const) {
      await side(supposing(frame, cause, `the test of \`${step.ref}\` is ${holds}`));
      for (const [name, variable] of run.variables) if (variable !== before.get(name)) changed.add(name);
      run.variables = before;
    }
    for (const name of changed) run.capture(name, cause.relabel(name));
    return DONE;
  }

  return async (frame) => {
    let result: Value;
    try {
      result = await test(frame);
    } catch (error) {
      return concludeThrown(step, frame, error, "ExecutionError");
    }
    const { run, address, premise, notes } = frame;
    const taken = result instanceof Unknown ? result : run.language.isTruthy(result) !== step.negated;
    run.emit?.({ type: "branch-decided", step, address, args: notes?.calls[0] ?? {}, taken, premise });
    if (taken instanceof Unknown) return walkBoth(frame, taken);
    return taken ? main(frame) : otherwise(frame);
  };
}
