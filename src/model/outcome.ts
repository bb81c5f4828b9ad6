import type { Span } from "../source/source.ts";
import type { Unknown } from "../value/unknown.ts";
import type { Value } from "../value/value.ts";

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
}

/** How one instance of a step ended. */
export type Outcome =
  | {
      readonly status: "succeeded";
      readonly result: Value;
      /** In a dry run: the unknown on which it might have failed instead. */
      readonly doubt?: Unknown | undefined;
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
}
