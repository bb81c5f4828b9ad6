import type { Store, StoredRun } from "./store.ts";

/**
 * A store that many machines share, and the way in which its runs reach workers. A run that is added with the owner
 * `QUEUED` gets a ticket, which one worker at a time holds until the run has ended.
 */
export interface Queue {
  /** Where it is, fit to print. */
  readonly name: string;
  readonly store: Store;
  /** Hears when the store goes out of reach, with the reason, and when it is back. */
  watch(listener: (fault: string | undefined) => void): void;
  /** Whether a crash could lose the commits of the last moments, but for those that were flushed. */
  syncsLate(): Promise<boolean>;
  counts(): Promise<TicketCounts>;
  /** Gives the run once it has ended, in whichever process. It outlasts the store's being away. */
  ended(runId: string, signal: AbortSignal): Promise<StoredRun | undefined>;
  /** `onLapse` hears of a held ticket that may have gone to another worker. */
  tickets(onLapse: (runId: string) => void): Tickets;
  /** Closes the store too. */
  close(): Promise<void>;
}

export interface TicketCounts {
  readonly waiting: number;
  readonly held: number;
  readonly delayed: number;
}

export interface Tickets {
  /** Undefined when none has come for a moment. A ticket stays ours for as long as this process is heard from. */
  next(): Promise<Ticket | undefined>;
  close(): Promise<void>;
}

/** It only says who should look at a run. The run's owner in the store decides who may work on it. */
export interface Ticket {
  readonly runId: string;
  /** How many holders fell silent. */
  readonly lapses: number;
  /** Neither this nor `putBack` fails: a ticket that cannot be moved lapses, and comes round again. */
  finish(): void;
  /** For any worker to take: at once, or from a time on. */
  putBack(until?: number): void;
}
