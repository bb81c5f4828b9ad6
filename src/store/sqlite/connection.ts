import fs from "node:fs";
import path from "node:path";
import type { DatabaseSync, DatabaseSyncOptions, SQLInputValue, StatementSync } from "node:sqlite";
import { homePath, makeHome, OWNER_ONLY_FILE } from "../../host/home.ts";
import { migrate } from "./format.ts";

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

/** An open database in our format, which prepares each statement once. */
export class Connection {
  readonly #database: DatabaseSync;
  readonly #statements = new Map<string, StatementSync>();

  constructor(file: string) {
    touchPrivately(file);
    this.#database = openDatabase(file);
    try {
      this.#database.exec("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 16777216");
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

  transaction<T>(work: () => T): T {
    this.#database.exec("BEGIN IMMEDIATE");
    try {
      const result = work();
      this.#database.exec("COMMIT");
      return result;
    } finally {
      if (this.#database.isTransaction) this.#database.exec("ROLLBACK");
    }
  }

  /** Gives the room of deleted rows back to the disk. */
  shrink(): void {
    this.#database.exec("PRAGMA incremental_vacuum");
  }

  close(): void {
    this.#database.close();
  }

  #statement(sql: string): StatementSync {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.#database.prepare(sql)));
    return statement;
  }
}
