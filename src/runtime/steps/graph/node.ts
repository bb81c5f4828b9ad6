import type { ActionDefinition } from "../../../model/action.ts";
import type { Outcome } from "../../../model/outcome.ts";
import type { GraphNode, Step } from "../../../model/step.ts";
import { Failure } from "../../../source/errors.ts";
import { listWords } from "../../../source/wording.ts";
import { Unknown } from "../../../value/unknown.ts";
import type { Value } from "../../../value/value.ts";
import { compileExpression } from "../../expression/compile.ts";
import { explain, outline } from "../../expression/explain.ts";
import { assuming, type Frame, supposing } from "../../frame.ts";
import { concludeSkipped, concludeThrown } from "../conclude.ts";
import type { StepContext } from "../runner.ts";
import { type EdgeState, type Fate, premiseOf } from "./edges.ts";

/** Whether a node may run. In a dry run its frame has the premise on which it is reached. */
export type Admission = { readonly frame: Frame } & (
  | { readonly verdict: "run" | "skip" }
  | { readonly verdict: "fail"; readonly error: unknown; readonly type: string }
);

/** Tests a node's edges and guard, given the fates of the steps at the far ends of its edges. */
export type Gate = (frame: Frame, parents: readonly Fate[]) => Admission;

/** Live edges decide nothing that the lack of edges would not. */
const NO_STATES: readonly EdgeState[] = [];

const PAST_TENSE = { succeeded: "succeeded", failed: "failed", skipped: "was skipped" };

export function compileGate({ step, edges, join, guard }: GraphNode, context: StepContext): Gate {
  const { language, hidden } = context;
  const evaluateGuard = guard && compileExpression(guard, { language });

  const deadEdges = (parents: readonly Fate[]): string => {
    const dead = edges.flatMap(({ from, on }, index) => {
      const fate = parents[index];
      return fate?.[on] === "dead" ? `\`${from.text}\` ${PAST_TENSE[fate.status]}` : [];
    });
    return listWords(dead, "and");
  };

  if (!guard && edges.length === 0) return (frame) => ({ verdict: "run", frame });
  return (entered, parents) => {
    const isAllLive = edges.every(({ on }, index) => parents[index]?.[on] === "live");
    const states = isAllLive ? NO_STATES : edges.map(({ on }, index): EdgeState => parents[index]?.[on] ?? "dead");
    if (states.length > 0 && states.every((state) => state === "dead")) {
      entered.notes?.reasons.push(deadEdges(parents));
      return { verdict: "skip", frame: entered };
    }
    let frame = entered.run.givesUnknowns ? assuming(entered, premiseOf(states, join)) : entered;

    let holds: Value = true;
    let guardError: unknown;
    try {
      if (evaluateGuard) holds = evaluateGuard(frame);
    } catch (error) {
      guardError = error;
    }
    if (guard && holds instanceof Unknown) {
      const { premise } = frame;
      const condition = `${premise ? `${premise.condition} and ` : ""}run_if holds: ${outline(guard, frame, context)}`;
      frame = supposing(frame, holds, condition);
    } else if (guard && !guardError) {
      const isTrue = language.isTruthy(holds);
      entered.notes?.reasons.push(`run_if is ${isTrue}: ${explain(guard, frame, context, hidden)}`);
      frame.run.options.hearGuard?.(step, isTrue, frame.premise);
      if (!isTrue) return { verdict: "skip", frame: entered };
    }

    if (join === "all" && states.includes("dead")) {
      const error = new Failure(`it needs all its edges, but ${deadEdges(parents)}`, {
        hint: "`join_strategy: any` runs it when one is enough",
      });
      return { verdict: "fail", frame, error, type: "TaskUnreachable" };
    }
    return guardError
      ? { verdict: "fail", frame, error: guardError, type: "ApplicationError" }
      : { verdict: "run", frame };
  };
}

/** Ends a step that its gate did not let run. */
export function concludeRefused(step: Step, admission: Admission, action?: ActionDefinition): Outcome {
  return admission.verdict === "fail"
    ? concludeThrown(step, admission.frame, admission.error, admission.type, action)
    : concludeSkipped(step, admission.frame, undefined);
}
