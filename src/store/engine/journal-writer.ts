import type { Entry } from "../runs/journal.ts";
import type { Change } from "../store.ts";

/** A store makes several copies of a text as it writes it, so a long one goes in pieces. */
const APPEND_LENGTH = 2 ** 20;

/** Gathers one run's entries, and has them committed in order, one commit at a time. */
export class JournalWriter {
  readonly #runId: string;
  readonly #commit: (changes: readonly Change[]) => Promise<void>;
  #lines = "";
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
    let rest = JSON.stringify(entry);
    if (this.#lines.length + rest.length > APPEND_LENGTH) this.#closeAppend();
    while (rest.length > APPEND_LENGTH) {
      const splitsPair = Number(rest.codePointAt(APPEND_LENGTH - 1)) > 0xffff;
      this.#lines = rest.slice(0, splitsPair ? APPEND_LENGTH - 1 : APPEND_LENGTH);
      rest = rest.slice(this.#lines.length);
      this.#closeAppend();
    }
    this.#lines += `${rest}\n`;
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
    if (this.#lines) this.#changes.push({ kind: "append", id: this.#runId, text: this.#lines });
    this.#lines = "";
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
