import { randomUUID } from "node:crypto";
import { homePath } from "../../host/home.ts";
import type { Bundle, Change, RunQuery, Store, StoredRecord, StoredRun } from "../store.ts";
import type { Connection } from "./connection.ts";
import { Database, type Group } from "./database.ts";
import { Presence } from "./presence.ts";
import { removeExpiredRecords, removeRuns } from "./pruning.ts";
import { readBundle, readJournal, readRecord, readRecords, readRun, readRuns } from "./queries.ts";
import type { Writer } from "./writer.ts";

const USUAL_PATIENCE = 5000;
/** Rows or pages: few enough that other writers barely notice. */
const PRUNED_AT_ONCE = 500;
/** A thread costs time to start, and makes a lone commit slower, so only a busy process gets one. */
const LARGE_GROUP = 8;
const LARGE_GROUPS_FOR_A_THREAD = 20;

interface Request {
  readonly changes: readonly Change[];
  readonly answer: PromiseWithResolvers<boolean>;
}

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** One database file under `$WFLOW_HOME`, which any number of processes share. */
export class SqliteStore implements Store {
  readonly lease = Infinity;
  readonly hasQueue = false;
  readonly #presence = new Presence(homePath("owners"));
  readonly #database: Database;
  #owner: string | undefined;
  #requests: Request[] = [];
  #writing: Promise<void> | undefined;
  #largeGroups = 0;
  #startingWriter: Promise<void> | undefined;
  #writer: Writer | undefined;

  /** `patience` is how many milliseconds to wait for another process's lock. */
  constructor(patience = USUAL_PATIENCE) {
    this.#database = new Database({ file: homePath("store.db"), patience });
  }

  get owner(): string {
    return (this.#owner ??= `${process.pid}-${randomUUID().slice(-12)}`);
  }

  isAlive(owner: string): Promise<boolean> {
    return this.#database.patiently(() => this.#presence.isAlive(owner));
  }

  async risks(): Promise<string[]> {
    return [];
  }

  /** Every handle writes to the same log, so the flush of any commit covers all before it. */
  async flush(): Promise<void> {
    await this.commit([]);
  }

  commit(changes: readonly Change[]): Promise<boolean> {
    const answer = Promise.withResolvers<boolean>();
    this.#requests.push({ changes, answer });
    this.#writing ??= this.#writeGroups();
    return answer.promise;
  }

  get(space: string, key: string): Promise<string | undefined> {
    return this.#database.read((connection) => readRecord(connection, space, key), undefined);
  }

  list(space: string, prefix = ""): Promise<StoredRecord[]> {
    return this.#database.read((connection) => readRecords(connection, space, prefix), []);
  }

  run(id: string): Promise<StoredRun | undefined> {
    return this.#database.read((connection) => readRun(connection, id), undefined);
  }

  runs(query: RunQuery): Promise<StoredRun[]> {
    return this.#database.read((connection) => readRuns(connection, query), []);
  }

  journal(runId: string): Promise<string[]> {
    return this.#database.read((connection) => readJournal(connection, runId), []);
  }

  bundle(key: string): Promise<Bundle | undefined> {
    return this.#database.read((connection) => readBundle(connection, key), undefined);
  }

  async prune(endedBefore: number): Promise<number> {
    if (!this.#database.exists) return 0;
    const runs = await this.#removeAll((connection) => removeRuns(connection, endedBefore, PRUNED_AT_ONCE));
    const records = await this.#removeAll((connection) => removeExpiredRecords(connection, PRUNED_AT_ONCE));
    if (runs + records > 0) await this.#removeAll((connection) => connection.shrink(PRUNED_AT_ONCE));
    await this.#database.patiently(() => this.#presence.sweep());
    return runs;
  }

  async close(): Promise<void> {
    while (this.#writing) await this.#writing;
    await this.#startingWriter;
    await this.#writer?.close();
    this.#writer = undefined;
    this.#presence.withdraw();
    this.#database.close();
  }

  /** All that is asked for in one turn of the event loop, or while the thread writes, shares a transaction and a flush. */
  async #writeGroups(): Promise<void> {
    await nextTurn();
    while (this.#requests.length > 0) {
      const group = this.#requests;
      this.#requests = [];
      try {
        const answers = await this.#commitGroup(group.map(({ changes }) => changes));
        group.forEach(({ answer }, index) => answer.resolve(answers[index] === true));
      } catch (error) {
        for (const { answer } of group) answer.reject(error);
      }
    }
    this.#writing = undefined;
  }

  async #commitGroup(group: Group): Promise<boolean[]> {
    if (this.#writer) return this.#writer.commit(group);
    const answers = await this.#database.commit(group, () => this.#presence.announce(this.owner));
    if (group.length >= LARGE_GROUP && ++this.#largeGroups === LARGE_GROUPS_FOR_A_THREAD)
      this.#startingWriter = this.#startWriter();
    return answers;
  }

  async #startWriter(): Promise<void> {
    const { Writer } = await import("./writer.ts");
    this.#writer = await Writer.start(this.#database.settings);
  }

  async #removeAll(removeSome: (connection: Connection) => number): Promise<number> {
    for (let total = 0; ; await nextTurn()) {
      const count = await this.#database.write(removeSome);
      total += count;
      if (count < PRUNED_AT_ONCE) return total;
    }
  }
}
