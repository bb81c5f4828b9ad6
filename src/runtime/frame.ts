import type { Arguments } from "../model/action.ts";
import type { DictExpression, Read } from "../model/expression.ts";
import type { Exchange } from "../model/outcome.ts";
import type { Unknown } from "../value/unknown.ts";
import type { Value } from "../value/value.ts";
import type { Cancellation } from "./cancellation.ts";
import { type Premise, within } from "./premise.ts";
import type { Run } from "./run.ts";
import type { StepResults } from "./step-results.ts";
import { steadyNow } from "./stopwatch.ts";

/** What is gathered about a step for its event. It exists only when somebody listens. */
export interface StepNotes {
  readonly startedAt: number;
  readonly calls: Arguments[];
  readonly reasons: string[];
  mocked: boolean;
  reachedOut: boolean;
  /** In a dry run: an unknown on which the step might fail, though its result is known. */
  doubt?: Unknown;
  /** While it is set, each read that is evaluated is added, and no other is explained. */
  reads?: Set<Read>;
}

/** One place in a run. Frames point to what they share, so a new one costs the same however large the run is. */
export interface Frame {
  readonly run: Run;
  /** Names this step instance for the trace and the journal: `repeat@3[1]/shell@4`. */
  readonly address: string;
  readonly results: StepResults;
  readonly locals: Value | undefined;
  readonly inputs: Value | undefined;
  readonly templateSteps: Value | undefined;
  /** The set of secrets in force. */
  readonly environment: string;
  readonly cancellation: Cancellation;
  readonly premise: Premise | undefined;
  readonly exchange: Exchange | undefined;
  readonly notes: StepNotes | undefined;
  /** These four are a step's own, and do not pass to the steps inside it. */
  readonly parameters?: DictExpression | undefined;
  readonly outputs?: Value | undefined;
  idempotencyKey?: string | undefined;
  /** The run that first began the step under that key, in whose name it is performed. */
  actingAs?: string | undefined;
  /** From 1. */
  attempt: number;
}

export function rootFrame(run: Run, results: StepResults, cancellation: Cancellation): Frame {
  const { environment } = run;
  return {
    run,
    address: "",
    results,
    locals: undefined,
    inputs: undefined,
    templateSteps: undefined,
    environment,
    cancellation,
    premise: run.options.premise,
    exchange: undefined,
    notes: undefined,
    parameters: undefined,
    attempt: 1,
  };
}

/** The frame of a step inside this one. */
export function enter(frame: Frame, name: string, parameters?: DictExpression): Frame {
  const { run, address, results, locals, inputs, templateSteps, environment, cancellation, premise, exchange } = frame;
  return {
    run,
    address: address === "" ? name : `${address}/${name}`,
    results,
    locals,
    inputs,
    templateSteps,
    environment,
    cancellation,
    premise,
    exchange,
    notes: run.emit && { startedAt: steadyNow(), calls: [], reasons: [], mocked: false, reachedOut: false },
    parameters,
    attempt: 1,
  };
}

/** The frame of one item or round of a loop. */
export function enterItem(frame: Frame, index: number, locals: Value | undefined = frame.locals): Frame {
  return { ...frame, address: `${frame.address}[${index}]`, locals };
}

/** In a dry run: the frame of what is reached only on a premise. */
export function assuming(frame: Frame, premise: Premise | undefined): Frame {
  return premise ? { ...frame, premise: within(premise, frame.premise) } : frame;
}

/** The same, for a condition that hangs on an unknown. */
export function supposing(frame: Frame, cause: Unknown, condition: string): Frame {
  return { ...frame, premise: { cause, condition, expected: false, implies: frame.premise ? [frame.premise] : [] } };
}
