import type { Entry } from "../runs/journal.ts";
import type { Change } from "../store.ts";

/** The text of one append stays far below what a string, or a store's value, can hold. */
const APPEND_LENGTH = 4 * 2 ** 20;

/** Gathers one run's entries, and has them committed in order, one commit at a time. */
export class JournalWriter {
  readonly #runId: string;
  readonly #commit: (changes: readonly Change[]) => Promise<void>;
  #entries = "";
  #changes: Change[] = [];
  #written: Promise<void>;
  #isDue: boolean;

  /** A new run's first commit is its caller's, who `take`s it and settles `accepted`. After a failure there is no other. */
  constructor(
    runId: string,
    accepted: Promise<void> | undefined,
    commit: (changes: readonly Change[]) => Promise<void>,
  ) {
    this.#runId = runId;
    this.#written = accepted ?? Promise.resolve();
    this.#isDue = accepted !== undefined;
    this.#commit = commit;
  }

  /** Settles once all that was added so far is on disk. */
  get written(): Promise<void> {
    return this.#written;
  }

  add(entry: Entry): void {
    if (this.#entries.length > APPEND_LENGTH) this.#closeAppend();
    this.#entries += (this.#entries && ",") + JSON.stringify(entry);
    this.#schedule();
  }

  /** Has other changes share the next commit, and settles with it. */
  attach(changes: readonly Change[]): Promise<void> {
    for (const change of changes) this.#changes.push(change);
    this.#schedule();
    return this.#written;
  }

  /** All that is not yet committed, which is now the caller's to commit. */
  take(): Change[] {
    this.#closeAppend();
    const changes = this.#changes;
    this.#changes = [];
    this.#isDue = false;
    return changes;
  }

  #closeAppend(): void {
    if (this.#entries) this.#changes.push({ kind: "append", id: this.#runId, text: `[${this.#entries}]` });
    this.#entries = "";
  }

  #schedule(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    this.#written = this.#written.then(() => this.#write());
    // Whoever depends on the write hears of its failure by waiting for it.
    this.#written.catch(() => {});
  }

  async #write(): Promise<void> {
    // An effect's outcome, the steps that it decides and the start of the next all come within one turn.
    await new Promise(setImmediate);
    const changes = this.take();
    if (changes.length > 0) await this.#commit(changes);
  }
}
