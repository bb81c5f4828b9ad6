import { Queue as JobQueue } from "bullmq";
import type { Queue, TicketCounts, Tickets } from "../queue.ts";
import type { Store, StoredRun } from "../store.ts";
import type { RedisAddress } from "./address.ts";
import { Connection } from "./connection.ts";
import { syncsLate } from "./durability.ts";
import { Endings } from "./endings.ts";
import { KEYS, QUEUE_NAME } from "./format.ts";
import { RedisStore } from "./store.ts";
import { bullOptions, RedisTickets } from "./tickets.ts";

const JOBS_AT_ONCE = 1000;

/**
 * A ticket is a BullMQ job with its run's id. The job cannot share the commit that stores the run, so that commit puts
 * the id in an outbox, and workers see to any that a crash leaves there.
 */
export class RedisQueue implements Queue {
  readonly name: string;
  readonly store: Store;
  readonly #connection: Connection;
  readonly #endings: Endings;
  readonly #unposted: string[] = [];
  #jobQueue: JobQueue | undefined;
  #posting: Promise<void> | undefined;

  private constructor(connection: Connection, lease: number) {
    this.name = connection.address.name;
    this.store = new RedisStore(connection, lease, (runIds) => this.#post(runIds));
    this.#connection = connection;
    this.#endings = new Endings(connection, this.store);
  }

  static async open(address: RedisAddress, lease: number): Promise<RedisQueue> {
    return new RedisQueue(await Connection.open(address), lease);
  }

  watch(listener: (fault: string | undefined) => void): void {
    this.#connection.watch((fault) => listener(fault?.message));
  }

  syncsLate(): Promise<boolean> {
    return syncsLate(this.#connection);
  }

  async counts(): Promise<TicketCounts> {
    const counts = await this.#connection.ask(() => this.#jobs.getJobCounts("wait", "active", "delayed"));
    return { waiting: counts["wait"] ?? 0, held: counts["active"] ?? 0, delayed: counts["delayed"] ?? 0 };
  }

  ended(runId: string, signal: AbortSignal): Promise<StoredRun | undefined> {
    return this.#endings.of(runId, signal);
  }

  tickets(onLapse: (runId: string) => void): Tickets {
    // Only a handle that writes can tell a dead worker from a Redis that was not listening.
    this.store.commit([]).catch(() => {});
    return new RedisTickets(this.#connection, this.store.lease, onLapse, () => void this.#postOverdue());
  }

  async close(): Promise<void> {
    await this.store.close();
    await this.#posting;
    this.#endings.close();
    this.#connection.close();
  }

  /** Made at its first use, as it writes to Redis. */
  get #jobs(): JobQueue {
    return (this.#jobQueue ??= new JobQueue(QUEUE_NAME, {
      ...bullOptions(this.#connection),
      defaultJobOptions: { removeOnComplete: true },
      streams: { events: { maxLen: 100 } },
    }).on("error", () => {}));
  }

  #post(runIds: readonly string[]): void {
    for (const id of runIds) this.#unposted.push(id);
    if (this.#unposted.length > 0) this.#posting ??= this.#postAll();
  }

  async #postAll(): Promise<void> {
    try {
      do {
        const ids = this.#unposted.splice(0, JOBS_AT_ONCE);
        // A second job of one id is not added.
        await this.#jobs.addBulk(ids.map((jobId) => ({ name: "run", data: null, opts: { jobId } })));
        await this.#connection.client.zrem(KEYS.outbox, ids);
      } while (this.#unposted.length > 0);
    } catch {
      // They are still in the outbox.
      this.#unposted.length = 0;
    }
    this.#posting = undefined;
  }

  async #postOverdue(): Promise<void> {
    if (this.#posting) return;
    this.#post(await this.#connection.script("overdue", [this.store.lease / 4, 10 * JOBS_AT_ONCE]).catch(() => []));
  }
}
