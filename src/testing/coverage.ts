import { resolve } from "node:path";
import type { TemplateAction } from "../model/action.ts";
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
  readonly isReached: boolean;
}

export type Probes = Pick<RunOptions, "listener" | "hearGuard">;

export interface FileCoverage {
  readonly path: string;
  readonly goals: readonly Goal[];
}

/** A workflow or a template. */
interface Subject {
  readonly path: string;
  readonly steps: readonly Step[];
  readonly isTemplate: boolean;
}

/**
 * What the tests have reached in each workflow, and in each subflow and template that they went into. A step that
 * hangs on an unknown condition was not reached.
 */
export class Coverage {
  /** Both go by place, as a file is loaded again for each set of variables, and by more than one path. */
  readonly #subjects = new Map<string, Subject>();
  readonly #reached = new Set<string>();

  get files(): FileCoverage[] {
    return [...this.#subjects].flatMap(([file, { path, steps, isTemplate }]) => {
      const goals = this.#goalsOf(file, steps);
      return isTemplate && !goals.some(({ isReached }) => isReached) ? [] : { path, goals };
    });
  }

  /** Give these to a run of the workflow. */
  probesFor({ source, body }: Workflow): Probes {
    const file = resolve(source.path);
    this.#subjects.getOrInsertComputed(file, () => ({ path: source.path, steps: stepsIn(body), isTemplate: false }));
    const reach = (step: Step, side: Goal["side"], premise: Premise | undefined): void => {
      const isPart = step.kind === "call" && step.isPart;
      if (premise?.expected !== false)
        this.#reached.add(keyOf(isPart ? resolve(step.span.source.path) : file, step, side));
    };
    return {
      hearGuard: reach,
      listener: (event) => {
        if (event.type === "branch-decided" && typeof event.taken === "boolean")
          reach(event.step, event.taken !== event.step.negated, event.premise);
        if (event.type !== "step-decided" || event.outcome.status === "skipped") return;
        reach(event.step, undefined, event.premise);
        if (event.action?.kind === "template") this.#addTemplate(event.action);
      },
    };
  }

  #addTemplate({ steps, result }: TemplateAction): void {
    const { path } = result.span.source;
    this.#subjects.getOrInsert(resolve(path), { path, steps, isTemplate: true });
  }

  #goalsOf(file: string, steps: readonly Step[]): Goal[] {
    const nodes = steps.flatMap((step) => (step.kind === "graph" ? step.nodes : []));
    const guarded = new Set(nodes.flatMap(({ guard, step }) => (guard ? step : [])));
    // A fragment that is used twice counts once.
    const goals = new Map<string, Goal>();
    for (const step of steps) {
      const hasCondition = step.kind === "branch" || guarded.has(step) || hasGuard(step);
      for (const side of [...(step.kind === "call" ? [undefined] : []), ...(hasCondition ? [true, false] : [])]) {
        const key = keyOf(file, step, side);
        goals.set(key, { ref: step.ref, span: step.span, side, isReached: this.#reached.has(key) });
      }
    }
    return [...goals.values()];
  }
}

function keyOf(file: string, step: Step, side: Goal["side"]): string {
  const { ref, span } = step;
  // A template's step runs as `CALLER.REF`.
  const ownRef = step.kind === "call" && step.isPart ? ref.slice(ref.lastIndexOf(".") + 1) : ref;
  return [file, resolve(span.source.path), span.start, ownRef, side].join("\0");
}

const hasGuard = (step: Step): boolean => "guard" in step && (step.guard?.some((test) => test !== "always") ?? false);
