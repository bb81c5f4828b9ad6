import type { Masker } from "../../value/mask.ts";
import type { Value } from "../../value/value.ts";

export interface Remembrance {
  /** Each given once. */
  readonly identities: readonly string[];
  /** How long a new identity is kept. Meeting it again does not renew it. */
  readonly milliseconds: number;
  /**
   * Who asks: the run's id and the step's address. What a step remembered itself is still new to it, so one that is
   * run again after a crash loses nothing.
   */
  readonly claimant: string;
}

export interface Claim {
  readonly key: string;
  readonly runId: string;
  /** What is kept passes through this. */
  readonly masker: Masker;
  readonly signal: AbortSignal;
}

/** What all workflows and runs of one store have seen. */
export interface Memory {
  /** For each identity, whether it was new. Of two runs that meet a new one together, exactly one is told so. */
  remember(remembrance: Remembrance): Promise<boolean[]>;
  /**
   * Does the work, unless some with this key has succeeded: then it gives that result. Claims to one key take turns, and
   * the work is always told the id of the first run that claimed it.
   */
  once(claim: Claim, work: (runId: string) => Promise<Value>): Promise<Value>;
}
