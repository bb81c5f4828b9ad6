import type { Awaitable } from "../../model/awaitable.ts";
import type { Outcome } from "../../model/outcome.ts";
import type { GraphNode } from "../../model/step.ts";
import { Failure } from "../../source/errors.ts";
import { listWords } from "../../source/wording.ts";
import { Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { compileExpression } from "../expression/compile.ts";
import { explain, outline } from "../expression/explain.ts";
import type { Frame } from "../frame.ts";
import type { Premise } from "../premise.ts";
import { concludeSkipped, concludeThrown } from "./conclude.ts";
import { type EdgeState, type Fate, premiseOf } from "./edges.ts";
import type { StepContext } from "./runner.ts";

export interface Decision {
  readonly outcome: Awaitable<Outcome>;
  /** Set when this node, within its graph, is only possibly reached. */
  readonly premise: Premise | undefined;
}

/** Decides a node, given the fates of the steps at the far ends of its edges. */
export type Decider = (frame: Frame, parents: readonly Fate[]) => Decision;

const PAST_TENSE = { succeeded: "succeeded", failed: "failed", skipped: "was skipped" };

export function compileNode({ step, edges, join, guard }: GraphNode, context: StepContext): Decider {
  const { language, hidden } = context;
  const run = context.compile(step);
  const evaluateGuard = guard && compileExpression(guard, { language });

  const deadEdges = (parents: readonly Fate[]): string => {
    const dead = edges.flatMap(({ from, on }, index) => {
      const fate = parents[index];
      return fate?.[on] === "dead" ? `\`${from.text}\` ${PAST_TENSE[fate.status]}` : [];
    });
    return listWords(dead, "and");
  };

  return (entered, parents) => {
    const states = edges.map(({ on }, index): EdgeState => parents[index]?.[on] ?? "dead");
    if (states.length > 0 && states.every((state) => state === "dead")) {
      return { outcome: concludeSkipped(step, entered, entered.notes && deadEdges(parents)), premise: undefined };
    }
    let premise = entered.run.givesUnknowns ? premiseOf(states, join) : undefined;
    let frame = assuming(entered, premise);

    let holds: Value = true;
    let guardError: unknown;
    try {
      if (evaluateGuard) holds = evaluateGuard(frame);
    } catch (error) {
      guardError = error;
    }
    if (guard && holds instanceof Unknown) {
      const condition = `${premise ? `${premise.condition} and ` : ""}run_if holds: ${outline(guard, frame, context)}`;
      premise = { cause: holds, condition, expected: false, implies: premise ? [premise] : [] };
      frame = assuming(entered, premise);
    } else if (guard && !guardError) {
      const isTrue = language.isTruthy(holds);
      entered.notes?.reasons.push(`run_if is ${isTrue}: ${explain(guard, frame, context, hidden)}`);
      if (!isTrue) return { outcome: concludeSkipped(step, entered, undefined), premise: undefined };
    }

    if (join === "all" && states.includes("dead")) {
      const unreachable = new Failure(`it needs all its edges, but ${deadEdges(parents)}`, {
        hint: "`join_strategy: any` runs it when one is enough",
      });
      return { outcome: concludeThrown(step, frame, unreachable, "TaskUnreachable"), premise };
    }
    return { outcome: guardError ? concludeThrown(step, frame, guardError, "ApplicationError") : run(frame), premise };
  };
}

function assuming(frame: Frame, premise: Premise | undefined): Frame {
  if (!premise) return frame;
  const outer = frame.premise;
  return {
    ...frame,
    premise: outer ? { ...premise, expected: premise.expected && outer.expected, implies: [premise, outer] } : premise,
  };
}
