import fs from "node:fs";
import { steadyNow } from "../../runtime/stopwatch.ts";
import type { Change } from "../store.ts";
import { Committer } from "./committer.ts";
import { Connection } from "./connection.ts";
import { explainFault, isBusy } from "./faults.ts";

const LONGEST_PAUSE = 16;

/** Commits that share a transaction and a flush. */
export type Group = readonly (readonly Change[])[];

export interface DatabaseSettings {
  readonly file: string;
  /** How many milliseconds to wait for another process's lock. */
  readonly patience: number;
}

/** One thread's way to the database file. It opens it when needed, waits for locks, and explains faults. */
export class Database {
  readonly settings: DatabaseSettings;
  #connection: Connection | undefined;

  constructor(settings: DatabaseSettings) {
    this.settings = settings;
  }

  get exists(): boolean {
    return this.#connection !== undefined || fs.existsSync(this.settings.file);
  }

  read<T>(query: (connection: Connection) => T, whenEmpty: T): Promise<T> {
    return this.patiently(() => (this.exists ? query(this.#connect()) : whenEmpty));
  }

  /** For work that may as well be lost in a power cut. */
  write<T>(work: (connection: Connection) => T): Promise<T> {
    return this.patiently(() => {
      const connection = this.#connect();
      return connection.transaction(() => work(connection));
    });
  }

  /** Settles once they are on disk, and tells of each whether it was made. `first` is called inside the transaction. */
  async commit(group: Group, first?: () => void): Promise<boolean[]> {
    const answers = await this.write((connection) => {
      first?.();
      const committer = new Committer(connection);
      return group.map((changes) => committer.commit(changes));
    });
    this.#connect().flusher.flush();
    return answers;
  }

  /** SQLite's own wait for a lock would hold up every request, timer and signal of this process. */
  async patiently<T>(work: () => T): Promise<T> {
    const { file, patience } = this.settings;
    let deadline: number | undefined;
    for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
      try {
        return work();
      } catch (error) {
        deadline ??= steadyNow() + patience;
        if (!isBusy(error) || steadyNow() > deadline) throw explainFault(error, file);
      }
      await new Promise((resolve) => setTimeout(resolve, Math.random() * pause));
    }
  }

  close(): void {
    this.#connection?.close();
    this.#connection = undefined;
  }

  #connect(): Connection {
    return (this.#connection ??= new Connection(this.settings.file));
  }
}
