import type { ActionDefinition, Arguments } from "../model/action.ts";
import type { Outcome, RunOutcome, StepError } from "../model/outcome.ts";
import type { BranchStep, Step } from "../model/step.ts";
import type { Workflow } from "../model/workflow.ts";
import type { Unknown } from "../value/unknown.ts";
import type { Premise } from "./premise.ts";

interface AboutStep<Type extends string, Kind extends Step = Step> {
  readonly type: Type;
  readonly step: Kind;
  readonly address: string;
}

/** An action is about to be called: once for each attempt, and for each item of a loop. */
export interface StepStarted extends AboutStep<"step-started"> {
  readonly action: ActionDefinition;
  readonly args: Arguments;
}

export interface StepRetrying extends AboutStep<"step-retrying"> {
  readonly error: StepError;
  readonly pause: number;
}

export interface StepDecided extends AboutStep<"step-decided"> {
  readonly outcome: Outcome;
  readonly action: ActionDefinition | undefined;
  /** The arguments as given, for each call of the last attempt. */
  readonly calls: readonly Arguments[];
  /** Why it ran, or did not. */
  readonly reasons: readonly string[];
  readonly mocked: boolean;
  /** Whether it asked for an effect or a wait, which a dry run holds back. */
  readonly reachedOut: boolean;
  readonly premise: Premise | undefined;
  readonly milliseconds: number;
}

export interface BranchDecided extends AboutStep<"branch-decided", BranchStep> {
  readonly args: Arguments;
  /** Whether the block's own steps run, as opposed to its `else`. */
  readonly taken: boolean | Unknown;
  readonly premise: Premise | undefined;
}

/** All that a run tells the outside. Secrets are already masked. */
export type RunEvent =
  | { readonly type: "run-started"; readonly workflow: Workflow }
  | StepStarted
  | StepRetrying
  | StepDecided
  | BranchDecided
  | { readonly type: "run-ended"; readonly outcome: RunOutcome };

export type Listener = (event: RunEvent, runId: string) => void;

/** One listener for several; undefined for none, so that a run builds no events. */
export function combineListeners(...listeners: (Listener | undefined)[]): Listener | undefined {
  const present = listeners.filter((listener) => listener !== undefined);
  if (present.length < 2) return present[0];
  return (event, runId) => {
    for (const listener of present) listener(event, runId);
  };
}
