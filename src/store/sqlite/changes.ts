import type { Bundle, Change } from "../store.ts";
import type { Connection } from "./connection.ts";
import { readRecord } from "./queries.ts";

/** Tells of each commit whether it was made. Its expectations come first, so a refusal has nothing to undo. */
export function applyCommits(connection: Connection, commits: readonly (readonly Change[])[]): boolean[] {
  const storedBundles = new Set<Bundle>();
  return commits.map((changes) => {
    if (!changes.every((change) => holds(connection, change))) return false;
    for (const change of changes) apply(connection, change, storedBundles);
    return true;
  });
}

function holds(connection: Connection, change: Change): boolean {
  switch (change.kind) {
    case "expect":
      return readRecord(connection, change.space, change.key) === change.value;
    case "add-run":
      return !connection.one("SELECT 1 FROM runs WHERE id = ?", change.run.id);
    case "expect-run": {
      const sql = "SELECT 1 FROM runs WHERE id = ? AND status = ? AND owner IS ?";
      return connection.one(sql, change.id, change.status, change.owner) !== undefined;
    }
    default:
      return true;
  }
}

function apply(connection: Connection, change: Change, storedBundles: Set<Bundle>): void {
  if (change.kind === "put") {
    const { space, key, value, lifetime } = change;
    const expiresAt = lifetime === undefined ? null : Date.now() + Math.ceil(lifetime);
    connection.change("INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?)", space, key, expiresAt, value);
  } else if (change.kind === "delete") {
    connection.change("DELETE FROM records WHERE space = ? AND key = ?", change.space, change.key);
  } else if (change.kind === "add-run") {
    const { id, workflow, parent, origin, startedAt, status, owner, endedAt, outcome, input } = change.run;
    const row = [id, workflow, parent, origin, startedAt, change.bundle.key, status, owner, endedAt, outcome, input];
    if (!storedBundles.has(change.bundle)) addBundle(connection, change.bundle);
    storedBundles.add(change.bundle);
    connection.change("INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", ...row);
  } else if (change.kind === "update-run") {
    const { status, owner, endedAt, outcome } = change.state;
    const sql = "UPDATE runs SET status = ?, owner = ?, ended_at = ?, outcome = ? WHERE id = ?";
    connection.change(sql, status, owner, endedAt, outcome, change.id);
  } else if (change.kind === "append") {
    connection.change("INSERT INTO journal (run, text) VALUES (?, ?)", change.id, change.text);
  }
}

function addBundle(connection: Connection, { key, manifest, texts }: Bundle): void {
  if (connection.one("SELECT 1 FROM bundles WHERE key = ?", key)) return;
  connection.change("INSERT INTO bundles VALUES (?, ?, ?)", key, manifest, JSON.stringify([...texts.keys()]));
  for (const text of texts) connection.change("INSERT OR IGNORE INTO texts VALUES (?, ?)", ...text);
}
