import type { Bundle, Change } from "../store.ts";
import type { Connection } from "./connection.ts";
import { readRecord } from "./queries.ts";

type Addition = Change & { kind: "add-run" };

/** Makes the commits of one transaction, and asks the database nothing twice that it can remember. */
export class Committer {
  readonly #connection: Connection;
  readonly #storedBundles = new Set<Bundle>();
  #greatestId: string | undefined;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Whether it was made. Its expectations come first, so a refusal has nothing to undo. */
  commit(changes: readonly Change[]): boolean {
    if (!changes.every((change) => this.#holds(change))) return false;
    changes.forEach((change, index) => {
      if (change.kind === "add-run") this.#addRun(change, openingOf(change, changes[index + 1]));
      else if (openingOf(changes[index - 1], change) === null) this.#apply(change);
    });
    return true;
  }

  #holds(change: Change): boolean {
    switch (change.kind) {
      case "expect":
        return readRecord(this.#connection, change.space, change.key) === change.value;
      case "add-run":
        return this.#isFree(change.run.id);
      case "expect-run": {
        const sql = "SELECT 1 FROM runs WHERE id = ? AND status = ? AND owner IS ?";
        return this.#connection.one(sql, change.id, change.status, change.owner) !== undefined;
      }
      default:
        return true;
    }
  }

  /** Ids grow with time, so most need no search. */
  #isFree(id: string): boolean {
    this.#greatestId ??= this.#connection.one<{ id: string | null }>("SELECT max(id) AS id FROM runs")?.id ?? "";
    if (id <= this.#greatestId) return !this.#connection.one("SELECT 1 FROM runs WHERE id = ?", id);
    this.#greatestId = id;
    return true;
  }

  #addRun({ run, bundle }: Addition, opening: string | null): void {
    const { id, workflow, parent, origin, startedAt, status, owner, endedAt, outcome, input } = run;
    const row = [id, workflow, parent, origin, startedAt, bundle.key, status, owner, endedAt, outcome, input, opening];
    if (!this.#storedBundles.has(bundle)) this.#addBundle(bundle);
    this.#connection.change("INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", ...row);
  }

  #addBundle(bundle: Bundle): void {
    const [connection, { key, manifest, texts }] = [this.#connection, bundle];
    this.#storedBundles.add(bundle);
    if (connection.one("SELECT 1 FROM bundles WHERE key = ?", key)) return;
    connection.change("INSERT INTO bundles VALUES (?, ?, ?)", key, manifest, JSON.stringify([...texts.keys()]));
    for (const text of texts) connection.change("INSERT OR IGNORE INTO texts VALUES (?, ?)", ...text);
  }

  #apply(change: Exclude<Change, Addition>): void {
    const connection = this.#connection;
    if (change.kind === "put") {
      const { space, key, value, lifetime } = change;
      const expiresAt = lifetime === undefined ? null : Date.now() + Math.ceil(lifetime);
      connection.change("INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?)", space, key, expiresAt, value);
    } else if (change.kind === "delete") {
      connection.change("DELETE FROM records WHERE space = ? AND key = ?", change.space, change.key);
    } else if (change.kind === "update-run") {
      const { status, owner, endedAt, outcome } = change.state;
      const sql = "UPDATE runs SET status = ?, owner = ?, ended_at = ?, outcome = ? WHERE id = ?";
      connection.change(sql, status, owner, endedAt, outcome, change.id);
    } else if (change.kind === "append") {
      connection.change("INSERT INTO journal (run, text) VALUES (?, ?)", change.id, change.text);
    }
  }
}

/** The start of a journal, if it comes right after its run, goes in the run's own row. So a pure run is one row. */
const openingOf = (change: Change | undefined, next: Change | undefined): string | null =>
  change?.kind === "add-run" && next?.kind === "append" && next.id === change.run.id ? next.text : null;
