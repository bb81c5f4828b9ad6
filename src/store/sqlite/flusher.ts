import fs from "node:fs";
import { reasonOf } from "../../source/errors.ts";
import { StoreUnavailable } from "../store.ts";

/**
 * Puts SQLite's write-ahead log on disk, as `synchronous = FULL` would after each commit. But SQLite would flush the
 * file's times too, and would hold up the process meanwhile.
 */
export class Flusher {
  readonly #database: string;
  readonly #log: number;
  #fault: StoreUnavailable | undefined;

  constructor(database: string) {
    this.#database = database;
    // SQLite keeps no lock on this file, so closing a descriptor of our own drops none.
    this.#log = fs.openSync(`${database}-wal`, "r+");
  }

  /** The system may drop what it failed to write, and report success the next time. So one failure is final. */
  requireSound(): void {
    if (this.#fault) throw this.#fault;
  }

  flushHere(): void {
    try {
      fs.fdatasyncSync(this.#log);
    } catch (error) {
      throw this.#fail(error);
    }
  }

  flushOnAnotherThread(): Promise<void> {
    return new Promise<void>((resolve, reject) => {
      fs.fdatasync(this.#log, (error) => (error ? reject(error) : resolve()));
    }).catch((error: unknown) => Promise.reject(this.#fail(error)));
  }

  close(): void {
    fs.closeSync(this.#log);
  }

  #fail(error: unknown): StoreUnavailable {
    const message = `cannot use the store ${this.#database}: the disk refused a write: ${reasonOf(error)}`;
    return (this.#fault = new StoreUnavailable(message, { hint: "see to the disk, then start wflow again" }));
  }
}
