import { type Step, stepsIn } from "../model/step.ts";
import type { Workflow } from "../model/workflow.ts";
import type { Premise } from "../runtime/premise.ts";
import type { RunOptions } from "../runtime/run.ts";
import type { Span } from "../source/source.ts";

/** Something that a test may reach: a step, or one side of its condition. */
export interface Goal {
  readonly ref: string;
  readonly span: Span;
  /** Undefined for the step itself. */
  readonly side: boolean | undefined;
  isReached: boolean;
}

export type Probes = Pick<RunOptions, "listener" | "hearGuard">;

export interface WorkflowCoverage {
  readonly path: string;
  readonly goals: readonly Goal[];
}

/** What the tests of each workflow have reached. A step that hangs on an unknown condition was not. */
export class Coverage {
  /** By place, as a workflow is loaded again for each set of variables. */
  readonly #goals = new Map<string, Map<string, Goal>>();

  get workflows(): WorkflowCoverage[] {
    return Array.from(this.#goals, ([path, goals]) => ({ path, goals: [...goals.values()] }));
  }

  /** Give these to a run of the workflow. */
  probesFor(workflow: Workflow): Probes {
    const goals = this.#goals.getOrInsertComputed(workflow.source.path, () => goalsOf(workflow));
    const reach = (step: Step, side: Goal["side"], premise: Premise | undefined): void => {
      const goal = goals.get(keyOf(step, side));
      if (goal && premise?.expected !== false) goal.isReached = true;
    };
    return {
      hearGuard: reach,
      listener(event) {
        if (event.type === "step-decided" && event.outcome.status !== "skipped")
          reach(event.step, undefined, event.premise);
        if (event.type === "branch-decided" && typeof event.taken === "boolean")
          reach(event.step, event.taken !== event.step.negated, event.premise);
      },
    };
  }
}

const keyOf = ({ ref, span }: Step, side: Goal["side"]): string => [span.source.path, span.start, ref, side].join("\0");

function goalsOf({ body }: Workflow): Map<string, Goal> {
  const steps = stepsIn(body);
  const guarded = new Set(
    steps.flatMap((step) => (step.kind === "graph" ? step.nodes.flatMap((node) => (node.guard ? node.step : [])) : [])),
  );
  const goals = new Map<string, Goal>();
  for (const step of steps) {
    const add = (side: Goal["side"]): void =>
      void goals.set(keyOf(step, side), { ref: step.ref, span: step.span, side, isReached: false });
    if (step.kind === "call") add(undefined);
    if (step.kind === "branch" || guarded.has(step) || hasGuard(step)) for (const side of [true, false]) add(side);
  }
  return goals;
}

const hasGuard = (step: Step): boolean => "guard" in step && (step.guard?.some((test) => test !== "always") ?? false);
