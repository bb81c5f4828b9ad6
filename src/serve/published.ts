import type { Program, RunFacts } from "../model/language.ts";
import { Failure } from "../source/errors.ts";
import type { AcceptedRun } from "../store/engine.ts";
import type { Change } from "../store/store.ts";
import type { Value } from "../value/value.ts";

/** One version of a workflow that has passed `check`, as its triggers see it. */
export interface Published {
  readonly program: Program;
  /**
   * Stores one run for each firing, all or none, and settles once they are on disk, without waiting for them to end.
   * The changes that `alongside` gives go into the same commit; when an expectation among them does not hold, nothing
   * starts and the answer is undefined. Rejects with `Overloaded` or `StoreUnavailable`.
   */
  start(
    firings: readonly Firing[],
    alongside?: (runIds: readonly string[]) => readonly Change[],
  ): Promise<AcceptedRun[] | undefined>;
  /** Has its runs treat a text as a secret from now on. */
  conceal(text: string): void;
}

export interface Firing {
  readonly trigger: RunFacts["trigger"];
  readonly payload: Value | undefined;
  /** About how much memory the payload takes, where callers decide that. */
  readonly bytes?: number | undefined;
  /** The instant for which it was scheduled. */
  readonly slot?: number | undefined;
  /** Milliseconds. The workflow's own limit holds too. */
  readonly timeout?: number | undefined;
}

/** The server holds all the work that it may. Later, it may have room. */
export class Overloaded extends Failure {}
