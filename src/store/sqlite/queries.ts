import type { Bundle, RunQuery, StoredRecord, StoredRun } from "../store.ts";
import type { Connection } from "./connection.ts";

const UNEXPIRED = "(expires_at IS NULL OR expires_at > ?)";

const SELECT_RUNS = `SELECT id, workflow, parent, origin, started_at AS startedAt, input, bundle, status, owner,
  ended_at AS endedAt, outcome FROM runs`;

export function readRecord(connection: Connection, space: string, key: string): string | undefined {
  const sql = `SELECT value FROM records WHERE space = ? AND key = ? AND ${UNEXPIRED}`;
  return connection.one<{ value: string }>(sql, space, key, Date.now())?.value;
}

export function readRecords(connection: Connection, space: string, prefix: string): StoredRecord[] {
  // No byte of UTF-8 is as great as FF.
  const sql = `SELECT key, value FROM records
    WHERE space = ? AND key >= ? AND key < ? || x'FF' AND ${UNEXPIRED} ORDER BY key`;
  return connection.all(sql, space, prefix, prefix, Date.now());
}

export const readRun = (connection: Connection, id: string): StoredRun | undefined =>
  connection.one(`${SELECT_RUNS} WHERE id = ?`, id);

export function readRuns(connection: Connection, { limit, before, status, workflow, parent }: RunQuery): StoredRun[] {
  const conditions = Object.entries({
    "id < ?": before,
    [status === "running" ? "ended_at IS NULL AND status = ?" : "status = ?"]: status,
    "workflow = ?": workflow,
    "parent = ?": parent,
  }).filter((entry): entry is [string, string] => entry[1] !== undefined);
  const where = conditions.map(([condition]) => condition).join(" AND ") || "TRUE";
  const values = conditions.map(([, value]) => value);
  return connection.all(`${SELECT_RUNS} WHERE ${where} ORDER BY id DESC LIMIT ?`, ...values, limit);
}

export function readJournal(connection: Connection, runId: string): string[] {
  const opening = connection.all<{ text: string }>(
    "SELECT journal AS text FROM runs WHERE id = ? AND journal IS NOT NULL",
    runId,
  );
  const rest = connection.all<{ text: string }>("SELECT text FROM journal WHERE run = ? ORDER BY position", runId);
  return [...opening, ...rest].map(({ text }) => text);
}

export function readBundle(connection: Connection, key: string): Bundle | undefined {
  const row = connection.one<{ manifest: string; texts: string }>("SELECT * FROM bundles WHERE key = ?", key);
  if (!row) return undefined;
  const texts = connection.all<{ key: string; text: string }>(
    "SELECT key, text FROM texts WHERE key IN (SELECT value FROM json_each(?))",
    row.texts,
  );
  return { key, manifest: row.manifest, texts: new Map(texts.map((each) => [each.key, each.text])) };
}
