import { Failure } from "../source/errors.ts";
import type { Span } from "../source/source.ts";
import type { Unknown } from "../value/unknown.ts";
import type { Value } from "../value/value.ts";
import type { Question } from "./host/interactions.ts";

/** Why a step, or a run, failed. Its text is already masked. */
export interface StepError {
  /** Undefined when no step is to blame: the payload, the result or the run's time limit. */
  readonly ref: string | undefined;
  readonly address: string;
  readonly span: Span | undefined;
  readonly message: string;
  readonly hint: string | undefined;
  readonly type: string;
  /** The last attempt's number, from 1. */
  readonly attempt: number;
  /** For a gather: the errors of its items. */
  readonly children?: readonly StepError[];
  /** For a subflow: the errors of its own steps. */
  readonly causes?: readonly StepError[] | undefined;
}

/** A subflow failed through steps of its own. */
export class SubflowFailure extends Failure {
  readonly causes: readonly StepError[];

  constructor(message: string, causes: readonly StepError[]) {
    super(message, { type: causes[0]?.type });
    this.causes = causes;
  }
}

/** Names the step, and says how often it was tried. */
export function errorText({ ref, attempt, message }: StepError): string {
  return ref === undefined
    ? message
    : `\`${ref}\` failed${attempt > 1 ? ` after ${attempt} attempts` : ""}: ${message}`;
}

/** The interaction of one instance of a step. */
export interface Exchange extends Omit<Question, "message"> {
  /** Null until it comes. */
  answer: Value;
}

/** How one instance of a step ended. */
export type Outcome =
  | {
      readonly status: "succeeded";
      readonly result: Value;
      /** In a dry run: the unknown on which it might have failed instead. */
      readonly doubt?: Unknown | undefined;
      /** For a gather: the errors of the items that are missing from its result. */
      readonly errors?: readonly StepError[];
    }
  | { readonly status: "failed"; readonly error: StepError }
  | { readonly status: "skipped" };

export const SKIPPED: Outcome = { status: "skipped" };

/** For a block, which has no result of its own. */
export const DONE: Outcome = { status: "succeeded", result: null };

export interface RunOutcome {
  readonly status: "succeeded" | "failed" | "skipped" | "cancelled";
  readonly result: Value;
  readonly errors: readonly StepError[];
  /** In a dry run that succeeded: an unknown on which it might have failed instead. */
  readonly doubt?: Unknown | undefined;
}
