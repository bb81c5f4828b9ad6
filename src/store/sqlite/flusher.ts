import fs from "node:fs";
import { reasonOf } from "../../source/errors.ts";
import { StoreUnavailable } from "../store.ts";

/**
 * Puts SQLite's write-ahead log on disk, as `synchronous = FULL` would after each commit. But SQLite would flush the
 * file's times too, and would keep other writers out meanwhile.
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

  flush(): void {
    try {
      fs.fdatasyncSync(this.#log);
    } catch (error) {
      const message = `cannot use the store ${this.#database}: the disk refused a write: ${reasonOf(error)}`;
      this.#fault = new StoreUnavailable(message, { hint: "see to the disk, then start wflow again" });
      throw this.#fault;
    }
  }

  close(): void {
    fs.closeSync(this.#log);
  }
}
