import {
  type Bundle,
  type Change,
  QUEUED,
  type RunQuery,
  type Store,
  type StoredRecord,
  type StoredRun,
} from "../store.ts";
import { Commits } from "./commits.ts";
import type { Connection } from "./connection.ts";
import { awaitDurability, risksOf } from "./durability.ts";
import { KEYS, MANIFEST_FIELD, recordName } from "./format.ts";
import { Presence } from "./presence.ts";

/** Redis does nothing else while it runs a script. */
const PRUNED_AT_ONCE = 200;

type RunFields = Record<Exclude<keyof StoredRun, "id">, string>;

/** One database of a Redis, which any number of machines share. */
export class RedisStore implements Store {
  readonly owner: string;
  readonly lease: number;
  readonly hasQueue = true;
  readonly #connection: Connection;
  readonly #commits: Commits;
  readonly #onQueued: (runIds: string[]) => void;
  readonly #presence: Presence;

  /** `onQueued` hears of the runs that a commit has put in the outbox. The connection stays the caller's to close. */
  constructor(connection: Connection, lease: number, onQueued: (runIds: string[]) => void) {
    this.lease = lease;
    this.#connection = connection;
    this.#commits = new Commits(connection, lease);
    this.#presence = new Presence(connection, this.#commits, lease);
    this.#onQueued = onQueued;
    this.owner = this.#commits.owner;
  }

  isAlive(owner: string): Promise<boolean> {
    return this.#presence.isAlive(owner);
  }

  risks(): Promise<string[]> {
    return risksOf(this.#connection);
  }

  async commit(changes: readonly Change[]): Promise<boolean> {
    this.#presence.keepUp();
    const isMade = await this.#commits.add(changes);
    const queued = changes.flatMap((each) => (each.kind === "add-run" && each.run.owner === QUEUED ? each.run.id : []));
    if (isMade && queued.length > 0) this.#onQueued(queued);
    return isMade;
  }

  flush(): Promise<void> {
    return awaitDurability(this.#connection, () => this.commit([]));
  }

  async get(space: string, key: string): Promise<string | undefined> {
    return (await this.#connection.ask((client) => client.get(KEYS.record + recordName(space, key)))) ?? undefined;
  }

  async list(space: string, prefix = ""): Promise<StoredRecord[]> {
    const found = await this.#connection.script("listRecords", [recordName(space, prefix)]);
    const { length } = recordName(space, "");
    return found.map(([name, value]) => ({ key: name.slice(length), value }));
  }

  async run(id: string): Promise<StoredRun | undefined> {
    const fields = (await this.#connection.ask((client) => client.hgetall(KEYS.run + id))) as RunFields;
    if (!fields.status) return undefined;
    const { parent, owner, startedAt, endedAt, outcome } = fields;
    const times = { startedAt: Number(startedAt), endedAt: endedAt ? Number(endedAt) : null };
    return {
      ...fields,
      ...times,
      id,
      parent: parent || null,
      owner: owner || null,
      outcome: outcome || null,
    } as StoredRun;
  }

  async runs(query: RunQuery): Promise<StoredRun[]> {
    const { limit, before } = query;
    const ids = await this.#connection.ask((client) =>
      client.zrevrangebylex(indexFor(query), before === undefined ? "+" : `(${before}`, "-", "LIMIT", 0, limit),
    );
    const runs = (await Promise.all(ids.map((id) => this.run(id)))).filter((run) => run !== undefined);
    const found = runs.filter((run) => matches(run, query));
    if (found.length === limit || ids.length < limit) return found;
    return [...found, ...(await this.runs({ ...query, before: ids.at(-1) }))].slice(0, limit);
  }

  journal(runId: string): Promise<string[]> {
    return this.#connection.ask((client) => client.lrange(KEYS.journal + runId, 0, -1));
  }

  async bundle(key: string): Promise<Bundle | undefined> {
    const fields = await this.#connection.ask((client) => client.hgetall(KEYS.bundle + key));
    const { [MANIFEST_FIELD]: manifest, ...texts } = fields;
    return manifest === undefined ? undefined : { key, manifest, texts: new Map(Object.entries(texts)) };
  }

  async prune(endedBefore: number): Promise<number> {
    let [allRemoved, allKept] = [0, 0];
    for (let seen = PRUNED_AT_ONCE; seen === PRUNED_AT_ONCE;) {
      const [removed, kept] = await this.#connection.script("removeRuns", [endedBefore, allKept, PRUNED_AT_ONCE]);
      [allRemoved, allKept, seen] = [allRemoved + removed, allKept + kept, removed + kept];
    }
    for (let seen = PRUNED_AT_ONCE; seen === PRUNED_AT_ONCE;)
      seen = await this.#connection.script("forgetExpired", [PRUNED_AT_ONCE]);
    return allRemoved;
  }

  close(): Promise<void> {
    return this.#presence.close();
  }
}

/** The one that is likely to hold the fewest runs. */
function indexFor({ parent, status, workflow }: RunQuery): string {
  if (parent !== undefined) return KEYS.byParent + parent;
  if (status !== undefined && (status !== "succeeded" || workflow === undefined)) return KEYS.byStatus + status;
  return workflow === undefined ? KEYS.runs : KEYS.byWorkflow + workflow;
}

const matches = (run: StoredRun, query: RunQuery): boolean =>
  (["parent", "status", "workflow"] as const).every(
    (field) => query[field] === undefined || query[field] === run[field],
  );
