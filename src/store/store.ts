import type { RunOutcome } from "../model/outcome.ts";
import { Failure } from "../source/errors.ts";

/**
 * All that outlives a process: runs with their journals, and records. A store keeps text and understands none of it.
 * Every method rejects with `StoreUnavailable` when the store cannot be reached or written.
 */
export interface Store {
  /** Names this handle as the owner of runs and locks. No other handle, in any process, ever has the same. */
  readonly owner: string;
  /** Whether the handle of that name, once it has committed something, is still open in a living process. */
  isAlive(owner: string): Promise<boolean>;
  /** For this many milliseconds after it asks for a commit that is made, a handle is sure to count as alive. */
  readonly lease: number;
  /** Whether a run that is added with the owner `QUEUED` reaches a worker. */
  readonly hasQueue: boolean;
  /** The settings by which this store could lose what it has acknowledged, each with its remedy. */
  risks(): Promise<string[]>;

  /**
   * Makes all of the changes or, when an expectation among them does not hold, none, and then gives false.
   * Expectations are about the state before the commit. It settles once the changes are as safe as the store's settings make them.
   * A handle's commits take effect in the order asked, and those asked for together share one write to disk.
   * One that rejects may have been made all the same. Asked for again with the very same array, it is made only once.
   */
  commit(changes: readonly Change[]): Promise<boolean>;

  /** Settles once every commit so far, of any handle, would outlast a power cut. It proves nothing while there are `risks`. */
  flush(): Promise<void>;

  /** An expired record is absent, here and to expectations. */
  get(space: string, key: string): Promise<string | undefined>;
  /** In order of key. */
  list(space: string, prefix?: string): Promise<StoredRecord[]>;

  run(id: string): Promise<StoredRun | undefined>;
  /** From the greatest id down, which is newest first. */
  runs(query: RunQuery): Promise<StoredRun[]>;
  /** In the order appended. */
  journal(runId: string): Promise<string[]>;
  bundle(key: string): Promise<Bundle | undefined>;

  /**
   * Removes the runs that ended before a time, but for those whose parent has not ended, with their journals; then
   * expired records, and the bundles and texts that no run needs. Gives the number of runs removed.
   */
  prune(endedBefore: number): Promise<number>;
  /** Waits for the commits already asked for. */
  close(): Promise<void>;
}

export type Change =
  /** With `value` undefined, expects no record. Before a `put`, this makes put-if-absent or compare-and-set. */
  | { readonly kind: "expect"; readonly space: string; readonly key: string; readonly value: string | undefined }
  | {
      readonly kind: "put";
      readonly space: string;
      readonly key: string;
      readonly value: string;
      /** Milliseconds until it expires, on the store's clock. Without it, the record stays. */
      readonly lifetime?: number | undefined;
    }
  | { readonly kind: "delete"; readonly space: string; readonly key: string }
  /** Expects no run of that id. The bundle is stored unless it already is. */
  | { readonly kind: "add-run"; readonly run: Omit<StoredRun, "bundle">; readonly bundle: Bundle }
  /** The fence that keeps a process from writing to a run that another has taken over. */
  | { readonly kind: "expect-run"; readonly id: string; readonly status: RunStatus; readonly owner: string | null }
  | { readonly kind: "update-run"; readonly id: string; readonly state: RunState }
  | { readonly kind: "append"; readonly id: string; readonly text: string };

export interface StoredRecord {
  readonly key: string;
  readonly value: string;
}

export type RunStatus = "running" | RunOutcome["status"];

/** The owner of a run that waits in a queue for a worker. */
export const QUEUED = "queue";

/** The part of a run that changes. */
export interface RunState {
  readonly status: RunStatus;
  /** Null when nobody is working on it. */
  readonly owner: string | null;
  /** Milliseconds since the epoch. Null, as is `outcome`, while the status is `running`. */
  readonly endedAt: number | null;
  readonly outcome: string | null;
}

export interface StoredRun extends RunState {
  readonly id: string;
  readonly workflow: string;
  /** The run that called it as a subflow or error handler. */
  readonly parent: string | null;
  /** The command that accepted it. */
  readonly origin: "run" | "serve";
  readonly startedAt: number;
  /** Its payload and facts. */
  readonly input: string;
  /** A bundle's key. */
  readonly bundle: string;
}

export interface RunQuery {
  readonly limit: number;
  /** Only runs with a lesser id: the last of one page gives the next. */
  readonly before?: string | undefined;
  readonly status?: RunStatus | undefined;
  readonly workflow?: string | undefined;
  readonly parent?: string | undefined;
}

/** All that it takes to load a workflow again as it was. Keys are hashes of content, so each text is stored once. */
export interface Bundle {
  readonly key: string;
  readonly manifest: string;
  readonly texts: ReadonlyMap<string, string>;
}

/** The store is full, locked, damaged or out of reach. What was asked of it is not acknowledged. */
export class StoreUnavailable extends Failure {}
