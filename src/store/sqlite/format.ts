import type { DatabaseSync } from "node:sqlite";
import { StoreUnavailable } from "../store.ts";

/** Each brings a store from the format of its index to the next. Once released, one is never changed. */
const MIGRATIONS: readonly string[] = [
  `CREATE TABLE runs (
     id TEXT PRIMARY KEY, workflow TEXT NOT NULL, parent TEXT, origin TEXT NOT NULL, started_at INTEGER NOT NULL,
     bundle TEXT NOT NULL, status TEXT NOT NULL, owner TEXT, ended_at INTEGER, outcome TEXT, input TEXT NOT NULL,
     journal TEXT
   ) STRICT;
   CREATE INDEX runs_by_end ON runs (ended_at) WHERE ended_at IS NOT NULL;
   CREATE INDEX runs_unfinished ON runs (id) WHERE ended_at IS NULL;
   CREATE INDEX runs_by_parent ON runs (parent, id) WHERE parent IS NOT NULL;
   CREATE TABLE journal (position INTEGER PRIMARY KEY, run TEXT NOT NULL, text TEXT NOT NULL) STRICT;
   CREATE INDEX journal_by_run ON journal (run);
   CREATE TABLE bundles (key TEXT PRIMARY KEY, manifest TEXT NOT NULL, texts TEXT NOT NULL) STRICT;
   CREATE TABLE texts (key TEXT PRIMARY KEY, text TEXT NOT NULL) STRICT;
   CREATE TABLE records (
     space TEXT NOT NULL, key TEXT NOT NULL, expires_at INTEGER, value TEXT NOT NULL, PRIMARY KEY (space, key)
   ) STRICT;
   CREATE INDEX records_by_expiry ON records (expires_at) WHERE expires_at IS NOT NULL;`,
];

export const FORMAT = MIGRATIONS.length;

/** Brings a new or older store to our format, and refuses a newer one untouched. */
export function migrate(database: DatabaseSync, file: string): void {
  const pragma = (text: string): unknown => Object.values(database.prepare(`PRAGMA ${text}`).get() ?? {})[0];
  const formatNow = (): number => requireKnownFormat(Number(pragma("user_version")), file);
  const format = formatNow();
  if (format === 0) pragma("auto_vacuum = INCREMENTAL");
  // A copy of a store may have lost this setting. Where it cannot be had, SQLite only answers with another.
  if (pragma("journal_mode = WAL") !== "wal") {
    throw new StoreUnavailable(`cannot use the store ${file}: its file system cannot keep a write-ahead log`, {
      hint: "set WFLOW_HOME to a folder on a local disk",
    });
  }
  if (format === FORMAT) return;
  database.exec("BEGIN IMMEDIATE");
  // Another process may have done it meanwhile.
  for (const migration of MIGRATIONS.slice(formatNow())) database.exec(migration);
  database.exec(`PRAGMA user_version = ${FORMAT}; COMMIT`);
}

export function requireKnownFormat(format: number, file: string): number {
  if (format <= FORMAT) return format;
  throw new StoreUnavailable(`the store ${file} has format ${format}, and this wflow knows only up to ${FORMAT}`, {
    hint: "use the newer wflow that wrote it, or set WFLOW_HOME to another folder",
  });
}
