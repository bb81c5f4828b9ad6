import fs from "node:fs";
import path from "node:path";
import type { DatabaseSync, DatabaseSyncOptions, SQLInputValue, StatementSync } from "node:sqlite";
import { homePath, makeHome, OWNER_ONLY_FILE } from "../../host/home.ts";
import { Flusher } from "./flusher.ts";
import { migrate, requireKnownFormat } from "./format.ts";

/** The module holds native handles, so it is loaded here and never on import. */
export const openDatabase = (file: string, options: DatabaseSyncOptions = {}): DatabaseSync =>
  new (process.getBuiltinModule("node:sqlite").DatabaseSync)(file, options);

/** SQLite would make the file readable by all. Its companions take the permissions that it has. */
export function touchPrivately(file: string): void {
  // Closing any descriptor of a file drops all the locks that the process has on it, so one in use is left alone.
  if (fs.existsSync(file)) return;
  makeHome(path.relative(homePath(), path.dirname(file)));
  fs.closeSync(fs.openSync(file, "a", OWNER_ONLY_FILE));
}

/** With `NORMAL`, SQLite flushes around checkpoints, and leaves the flush after a commit to the `Flusher`. */
const SETTINGS = "PRAGMA synchronous = NORMAL; PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 16777216";

/** An open database in our format, which prepares each statement once. */
export class Connection {
  readonly #file: string;
  readonly #database: DatabaseSync;
  readonly #statements = new Map<string, StatementSync>();
  #flusher: Flusher | undefined;

  constructor(file: string) {
    touchPrivately(file);
    this.#file = file;
    this.#database = openDatabase(file);
    try {
      this.#database.exec(SETTINGS);
      migrate(this.#database, file);
    } catch (error) {
      this.#database.close();
      throw error;
    }
  }

  one<Row>(sql: string, ...values: SQLInputValue[]): Row | undefined {
    return this.#statement(sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: SQLInputValue[]): Row[] {
    return this.#statement(sql).all(...values) as Row[];
  }

  /** Gives the number of rows changed. */
  change(sql: string, ...values: SQLInputValue[]): number {
    return Number(this.#statement(sql).run(...values).changes);
  }

  /** The file may be a link, and the log is beside what it leads to. */
  get flusher(): Flusher {
    return (this.#flusher ??= new Flusher(this.#database.location() ?? this.#file));
  }

  /** What it commits outlives the process at once, and the machine once it has been flushed. */
  transaction<T>(work: () => T): T {
    this.change("BEGIN IMMEDIATE");
    try {
      this.flusher.requireSound();
      // A newer wflow may have migrated the store since this one opened it.
      requireKnownFormat(this.pragma("user_version"), this.#file);
      const result = work();
      this.change("COMMIT");
      return result;
    } finally {
      if (this.#database.isTransaction) this.#database.exec("ROLLBACK");
    }
  }

  pragma(name: "user_version" | "freelist_count"): number {
    return Number(this.one<Record<string, number>>(`PRAGMA ${name}`)?.[name]);
  }

  /** Gives up to `limit` free pages back to the disk, and tells how many. */
  shrink(limit: number): number {
    const free = this.pragma("freelist_count");
    this.#database.exec(`PRAGMA incremental_vacuum(${limit})`);
    return free - this.pragma("freelist_count");
  }

  close(): void {
    this.#flusher?.close();
    this.#database.close();
  }

  #statement(sql: string): StatementSync {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.#database.prepare(sql)));
    return statement;
  }
}
