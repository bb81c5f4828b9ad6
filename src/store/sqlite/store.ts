import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { homePath } from "../../host/home.ts";
import type { Bundle, Change, RunQuery, Store, StoredRecord, StoredRun } from "../store.ts";
import { Committer } from "./committer.ts";
import { Connection } from "./connection.ts";
import { explainFault, isBusy } from "./faults.ts";
import { Presence } from "./presence.ts";
import { removeExpiredRecords, removeRuns } from "./pruning.ts";
import { readBundle, readJournal, readRecord, readRecords, readRun, readRuns } from "./queries.ts";

const USUAL_PATIENCE = 5000;
const LONGEST_PAUSE = 16;
/** Rows or pages: few enough that other writers barely notice. */
const PRUNED_AT_ONCE = 500;

interface Request {
  readonly changes: readonly Change[];
  readonly answer: PromiseWithResolvers<boolean>;
}

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** One database file under `$WFLOW_HOME`, which any number of processes share. */
export class SqliteStore implements Store {
  readonly lease = Infinity;
  readonly hasQueue = false;
  readonly #file = homePath("store.db");
  readonly #presence = new Presence(homePath("owners"));
  readonly #patience: number;
  #owner: string | undefined;
  #connection: Connection | undefined;
  #requests: Request[] = [];
  #writing: Promise<void> | undefined;

  /** `patience` is how many milliseconds to wait for another process's lock. */
  constructor(patience = USUAL_PATIENCE) {
    this.#patience = patience;
  }

  get owner(): string {
    return (this.#owner ??= `${process.pid}-${randomUUID().slice(-12)}`);
  }

  isAlive(owner: string): Promise<boolean> {
    return this.#patiently(() => this.#presence.isAlive(owner));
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
    return this.#read((connection) => readRecord(connection, space, key), undefined);
  }

  list(space: string, prefix = ""): Promise<StoredRecord[]> {
    return this.#read((connection) => readRecords(connection, space, prefix), []);
  }

  run(id: string): Promise<StoredRun | undefined> {
    return this.#read((connection) => readRun(connection, id), undefined);
  }

  runs(query: RunQuery): Promise<StoredRun[]> {
    return this.#read((connection) => readRuns(connection, query), []);
  }

  journal(runId: string): Promise<string[]> {
    return this.#read((connection) => readJournal(connection, runId), []);
  }

  bundle(key: string): Promise<Bundle | undefined> {
    return this.#read((connection) => readBundle(connection, key), undefined);
  }

  async prune(endedBefore: number): Promise<number> {
    if (!this.#exists) return 0;
    const runs = await this.#removeAll((connection) => removeRuns(connection, endedBefore, PRUNED_AT_ONCE));
    const records = await this.#removeAll((connection) => removeExpiredRecords(connection, PRUNED_AT_ONCE));
    if (runs + records > 0) await this.#removeAll((connection) => connection.shrink(PRUNED_AT_ONCE));
    await this.#patiently(() => this.#presence.sweep());
    return runs;
  }

  async close(): Promise<void> {
    while (this.#writing) await this.#writing;
    this.#presence.withdraw();
    this.#connection?.close();
    this.#connection = undefined;
  }

  /** All that is asked for in one turn of the event loop, or during a flush, shares a transaction and the next flush. */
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

  async #commitGroup(commits: readonly (readonly Change[])[]): Promise<boolean[]> {
    const answers = await this.#write((connection) => {
      this.#presence.announce(this.owner);
      const committer = new Committer(connection);
      return commits.map((changes) => committer.commit(changes));
    });
    const { flusher } = this.#connect();
    // A lone commit has most likely left the process with nothing else to do, and then a thread only costs time.
    if (commits.length === 1) flusher.flushHere();
    else await flusher.flushOnAnotherThread();
    return answers;
  }

  async #removeAll(removeSome: (connection: Connection) => number): Promise<number> {
    for (let total = 0; ; await nextTurn()) {
      const count = await this.#write(removeSome);
      total += count;
      if (count < PRUNED_AT_ONCE) return total;
    }
  }

  get #exists(): boolean {
    return this.#connection !== undefined || fs.existsSync(this.#file);
  }

  #connect(): Connection {
    return (this.#connection ??= new Connection(this.#file));
  }

  #read<T>(query: (connection: Connection) => T, whenEmpty: T): Promise<T> {
    return this.#patiently(() => (this.#exists ? query(this.#connect()) : whenEmpty));
  }

  #write<T>(work: (connection: Connection) => T): Promise<T> {
    return this.#patiently(() => {
      const connection = this.#connect();
      return connection.transaction(() => work(connection));
    });
  }

  /** SQLite's own wait for a lock would hold up every request, timer and signal of this process. */
  async #patiently<T>(work: () => T): Promise<T> {
    let deadline: number | undefined;
    for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
      try {
        return work();
      } catch (error) {
        deadline ??= performance.now() + this.#patience;
        if (!isBusy(error) || performance.now() > deadline) throw explainFault(error, this.#file);
      }
      await new Promise((resolve) => setTimeout(resolve, Math.random() * pause));
    }
  }
}
