import type { Language } from "../../model/language.ts";
import { type Step, stepsIn } from "../../model/step.ts";
import { compileBranch } from "./branch.ts";
import { compileCallStep } from "./call.ts";
import { concludeSkipped } from "./conclude.ts";
import { compileGraph } from "./graph.ts";
import type { Runner, StepContext } from "./runner.ts";
import { compileRepeat, compileSequence } from "./sequence.ts";
import { compileSeries } from "./series.ts";

/** Walks a tree of steps once, and gives the closure that runs it. */
export function compileSteps(root: Step, language: Language): Runner {
  // The steps of a fragment are shared by all its uses.
  const compiled = new Map<Step, Runner>();
  const context: StepContext = {
    language,
    hidden: new Set(stepsIn(root).flatMap((step) => (step.kind === "call" && step.maskOutput ? step.ref : []))),
    compile(step) {
      let runner = compiled.get(step);
      if (!runner) compiled.set(step, (runner = compileStep(step, context)));
      return runner;
    },
  };
  return context.compile(root);
}

function compileStep(step: Step, context: StepContext): Runner {
  if (step.disabled) return (frame) => concludeSkipped(step, frame, step.disabled);
  switch (step.kind) {
    case "call":
      return compileCallStep(step, context);
    case "sequence":
      return compileSequence(step.steps, context);
    case "series":
      return compileSeries(step, context);
    case "repeat":
      return compileRepeat(step, context);
    case "branch":
      return compileBranch(step, context);
    case "graph":
      return compileGraph(step, context);
  }
}
