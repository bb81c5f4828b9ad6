import type { Entry } from "../runs/journal.ts";
import type { Change } from "../store.ts";

/** The text of one append stays far below what a string, or a store's value, can hold. */
const APPEND_LENGTH = 4 * 2 ** 20;

/** Gathers one run's entries, and has them committed in order, one commit at a time. */
export class JournalWriter {
  readonly #runId: string;
  readonly #commit: (changes: readonly Change[]) => Promise<void>;
  readonly #entries: string[] = [];
  readonly #attached: (readonly Change[])[] = [];
  #written: Promise<void>;
  #isDue = false;

  /** Nothing is committed before `accepted` resolves, nor after it or a commit has failed. */
  constructor(runId: string, accepted: Promise<void>, commit: (changes: readonly Change[]) => Promise<void>) {
    this.#runId = runId;
    this.#written = accepted;
    this.#commit = commit;
  }

  /** Settles once all that was added so far is on disk. */
  get written(): Promise<void> {
    return this.#written;
  }

  add(entry: Entry): void {
    this.#entries.push(JSON.stringify(entry));
    this.#schedule();
  }

  /** Has other changes share the next commit, and settles with it. */
  attach(changes: readonly Change[]): Promise<void> {
    this.#attached.push(changes);
    this.#schedule();
    return this.#written;
  }

  /** All that is not yet committed, which is now the caller's to commit. */
  take(): Change[] {
    const texts: string[] = [];
    for (const entry of this.#entries.splice(0)) {
      const last = texts.at(-1);
      if (last === undefined || last.length > APPEND_LENGTH) texts.push(entry);
      else texts[texts.length - 1] = `${last},${entry}`;
    }
    const appends = texts.map((entries): Change => ({ kind: "append", id: this.#runId, text: `[${entries}]` }));
    return [...appends, ...this.#attached.splice(0).flat()];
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
    if (this.#entries.length + this.#attached.length > 0) await new Promise(setImmediate);
    this.#isDue = false;
    const changes = this.take();
    if (changes.length > 0) await this.#commit(changes);
  }
}
