import type { Connection } from "./connection.ts";

/** Removes up to `limit` runs, with all that only they need, and gives their number. */
export function removeRuns(connection: Connection, endedBefore: number, limit: number): number {
  const sql = `DELETE FROM runs WHERE id IN (
      SELECT id FROM runs AS run WHERE ended_at < ?
        AND NOT EXISTS (SELECT 1 FROM runs WHERE id = run.parent AND ended_at IS NULL) LIMIT ?
    ) RETURNING id, bundle`;
  const removed = connection.all<{ id: string; bundle: string }>(sql, endedBefore, limit);
  for (const { id } of removed) connection.change("DELETE FROM journal WHERE run = ?", id);
  for (const key of new Set(removed.map(({ bundle }) => bundle))) removeIfUnused(connection, key);
  return removed.length;
}

/** A bundle that is still in use is most likely so by one of the oldest runs left, where this search starts. */
function removeIfUnused(connection: Connection, bundle: string): void {
  if (connection.one("SELECT 1 FROM runs WHERE bundle = ?", bundle)) return;
  connection.change("DELETE FROM bundles WHERE key = ?", bundle);
  connection.change("DELETE FROM texts WHERE key NOT IN (SELECT value FROM bundles, json_each(bundles.texts))");
}

export function removeExpiredRecords(connection: Connection, limit: number): number {
  const sql = "DELETE FROM records WHERE rowid IN (SELECT rowid FROM records WHERE expires_at <= ? LIMIT ?)";
  return connection.change(sql, Date.now(), limit);
}
