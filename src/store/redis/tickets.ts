import { setTimeout as pause } from "node:timers/promises";
import { type Job, type QueueOptions, Worker, type WorkerOptions } from "bullmq";
import type { Ticket, Tickets } from "../queue.ts";
import type { Connection } from "./connection.ts";
import { PREFIX, QUEUE_NAME } from "./format.ts";

const PAUSE_AFTER_FAULT = 500;
const PATIENCE_AT_CLOSE = 2000;
/** Seconds. */
const LONGEST_BLOCK = 1;

/**
 * BullMQ shares the store's connection. On its own it would send a job's move again after a reconnection, to a Redis
 * that may have lost the commit that the move follows; and it would wait for ever on a connection that has gone silent.
 */
export const bullOptions = ({ client }: Connection): QueueOptions & WorkerOptions => ({
  connection: client,
  prefix: PREFIX,
  skipVersionCheck: true,
  skipWaitingForReady: true,
});

/** News of a job wakes only one worker, which may be paused, so the others look again soon. */
class WakefulWorker extends Worker {
  override get maximumBlockTimeout(): number {
    return LONGEST_BLOCK;
  }
}

/**
 * BullMQ's jobs, taken one by one. Its own loop counts every job against the concurrency, where a run that only waits
 * must take no slot.
 */
export class RedisTickets implements Tickets {
  readonly #worker: Worker;
  readonly #lockDuration: number;
  readonly #onLapse: (runId: string) => void;
  /** The run's id, by the token of its job's lock. */
  readonly #held = new Map<string, string>();
  /** Draws and moves. */
  readonly #underWay = new Set<Promise<unknown>>();
  readonly #timer: NodeJS.Timeout;
  #isRenewing = false;

  /** `chore` is done as often as locks are renewed. */
  constructor(connection: Connection, lease: number, onLapse: (runId: string) => void, chore: () => void) {
    // A dead worker's lease has run out by the time that its jobs stall, so the next can claim their runs at once.
    this.#lockDuration = Math.ceil(lease * 1.5);
    this.#onLapse = onLapse;
    this.#worker = new WakefulWorker(QUEUE_NAME, null, {
      ...bullOptions(connection),
      lockDuration: this.#lockDuration,
      stalledInterval: Math.ceil(lease / 8),
      // A job that BullMQ failed would leave its run unfinished. The worker counts the lapses, and ends the run.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      drainDelay: LONGEST_BLOCK,
    });
    // The connection itself reports that Redis is away.
    this.#worker.on("error", () => {});
    void this.#worker.startStalledCheckTimer();
    this.#timer = setInterval(() => {
      void this.#renew();
      chore();
    }, lease / 4);
  }

  next(): Promise<Ticket | undefined> {
    return this.#watch(this.#draw());
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    // This ends a draw that only waits. The shared connection stays open for the moves.
    await this.#worker.close(true);
    await Promise.race([this.#settle(), pause(PATIENCE_AT_CLOSE)]);
  }

  async #draw(): Promise<Ticket | undefined> {
    const token = crypto.randomUUID();
    const job: Job | undefined = await this.#worker.getNextJob(token).catch(() => pause(PAUSE_AFTER_FAULT, undefined));
    if (job?.id === undefined) return undefined;
    this.#held.set(token, job.id);
    const ticket: Ticket = {
      runId: job.id,
      lapses: job.stalledCounter,
      finish: () => this.#letGo(token, job.moveToCompleted(null, token, false)),
      putBack: (until) =>
        this.#letGo(token, until ? job.moveToDelayed(Math.ceil(until), token) : job.moveToWait(token)),
    };
    if (!this.#worker.closing) return ticket;
    // It may be one that this worker has just put back. Kept, it would wait for its lock to lapse.
    ticket.putBack();
    return undefined;
  }

  #letGo(token: string, move: Promise<unknown>): void {
    this.#held.delete(token);
    void this.#watch(move.catch(() => {}));
  }

  #watch<T>(work: Promise<T>): Promise<T> {
    const watched = work.finally(() => this.#underWay.delete(watched));
    this.#underWay.add(watched);
    return watched;
  }

  async #settle(): Promise<void> {
    while (this.#underWay.size > 0) await Promise.all(this.#underWay);
  }

  async #renew(): Promise<void> {
    if (this.#isRenewing || this.#held.size === 0) return;
    this.#isRenewing = true;
    const [ids, tokens] = [[...this.#held.values()], [...this.#held.keys()]];
    const lapsed = await this.#worker.extendJobLocks(ids, tokens, this.#lockDuration).catch(() => []);
    this.#isRenewing = false;
    for (const id of lapsed) this.#onLapse(id);
  }
}
