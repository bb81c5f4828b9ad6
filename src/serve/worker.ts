import type { Host } from "../model/host.ts";
import { Cancellation, Cancelled } from "../runtime/cancellation.ts";
import { Engine, type EngineOptions } from "../store/engine.ts";
import type { Execution, RunEnd } from "../store/engine/execution.ts";
import { patient } from "../store/patience.ts";
import type { Queue, Ticket, Tickets } from "../store/queue.ts";
import { type Store, StoreUnavailable } from "../store/store.ts";
import { type Claim, claimRun } from "./claim.ts";
import { faultEntry, type Log } from "./log.ts";
import { MOST_RESTING } from "./runners/runner.ts";

/** A run that will sleep for longer than this many leases does so in the queue, and in no worker's memory. */
const LEASES_OF_SLEEP = 3;

export interface WorkerOptions extends Pick<EngineOptions, "integrations"> {
  /** Runs at work at once. */
  readonly concurrency: number;
}

/** A run whose ticket this worker has drawn. */
interface Charge {
  ticket: Ticket;
  /** Once the run is claimed. */
  execution?: Execution;
  /** When it will wake, if it is being sent back to sleep in the queue. */
  wakesAt?: number;
}

/** Takes runs from a queue whenever it has a free slot. */
export class Worker {
  readonly #engine: Engine;
  readonly #store: Store;
  readonly #tickets: Tickets;
  readonly #log: Log;
  readonly #concurrency: number;
  readonly #stopping = new Cancellation();
  /** By run. */
  readonly #charges = new Map<string, Charge>();
  readonly #attending = new Set<Promise<void>>();
  /** Tickets whose runs are about to want a slot. */
  #claiming = 0;
  #onRoom: (() => void) | undefined;

  constructor(queue: Queue, host: Host, log: Log, { concurrency, integrations }: WorkerOptions) {
    this.#store = patient(queue.store, this.#stopping);
    this.#log = log;
    this.#concurrency = concurrency;
    this.#engine = new Engine({
      store: queue.store,
      host,
      origin: "serve",
      isWorker: true,
      integrations,
      slots: concurrency,
      onVacancy: () => this.#onRoom?.(),
      // The others have tickets, and are reported with those.
      onEnd: (end) => end.isWaitedFor && log.runEnded(end),
    });
    this.#tickets = queue.tickets((runId) => this.#confirm(runId));
  }

  /** Settles as soon as the signal is aborted. */
  async work(signal: AbortSignal): Promise<void> {
    const timer = setInterval(() => this.#sendSleepersBack(), this.#store.lease / 4);
    const aborted = new Promise((resolve) => signal.addEventListener("abort", resolve));
    if (!signal.aborted) await Promise.race([this.#takeTickets(signal), aborted]);
    clearInterval(timer);
  }

  /** Runs that are still going after `drain` milliseconds go back to the queue. */
  async close(drain: number): Promise<void> {
    this.#stopping.cancel(new Cancelled("wflow is stopping"));
    await this.#engine.stop(drain);
    await Promise.all(this.#attending);
    await this.#tickets.close();
  }

  /** Cuts short the draining that `close` began. */
  interruptRuns(): Promise<void> {
    return this.#engine.stop();
  }

  async #takeTickets(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      if (!this.#hasRoom) {
        await new Promise<void>((resolve) => (this.#onRoom = resolve));
        continue;
      }
      const ticket = await this.#tickets.next();
      if (signal.aborted) return ticket?.putBack();
      if (ticket) this.#take(ticket);
    }
  }

  #take(ticket: Ticket): void {
    const known = this.#charges.get(ticket.runId);
    if (known) {
      // The one that it had has lapsed, as when Redis was away for long.
      known.ticket.putBack();
      known.ticket = ticket;
      return this.#confirm(ticket.runId);
    }
    const charge: Charge = { ticket };
    this.#charges.set(ticket.runId, charge);
    const attending = this.#attend(charge).finally(() => {
      this.#charges.delete(ticket.runId);
      this.#attending.delete(attending);
      this.#onRoom?.();
    });
    this.#attending.add(attending);
  }

  /** Stops a run that another worker has taken over. */
  #confirm(runId: string): void {
    const { execution } = this.#charges.get(runId) ?? {};
    execution?.confirm().catch(() => {});
  }

  get #hasRoom(): boolean {
    const { working, queued, resting } = this.#engine.load;
    return working + queued + this.#claiming < this.#concurrency && resting < MOST_RESTING;
  }

  async #attend(charge: Charge): Promise<void> {
    const lookAgain = (): void => charge.ticket.putBack(Date.now() + this.#store.lease / 4);
    try {
      const execution = await this.#claim(charge.ticket);
      if (execution === "settled") return charge.ticket.finish();
      if (execution === "in other hands") return lookAgain();
      charge.execution = execution;
      const end = await execution.ended;
      const { ticket, wakesAt } = charge;
      if (end.status === "interrupted" && wakesAt !== undefined) this.#reportSleep(end, wakesAt);
      else this.#log.runEnded(end);
      if (end.status !== "interrupted") ticket.finish();
      else if (wakesAt !== undefined || this.#stopping.reason) ticket.putBack(wakesAt);
      else lookAgain();
    } catch (error) {
      if (!(error instanceof StoreUnavailable))
        this.#log.write(faultEntry("run-broken", `the run ${charge.ticket.runId} broke off`, error));
      lookAgain();
    }
  }

  async #claim(ticket: Ticket): Promise<Claim> {
    const claimant = { engine: this.#engine, store: this.#store, log: this.#log, stopping: this.#stopping };
    this.#claiming++;
    try {
      return await claimRun(claimant, ticket);
    } finally {
      this.#claiming--;
      this.#onRoom?.();
    }
  }

  #sendSleepersBack(): void {
    const horizon = Date.now() + LEASES_OF_SLEEP * this.#store.lease;
    for (const charge of this.#charges.values()) {
      const until = charge.execution?.dispensableUntil;
      if (until === undefined || until < horizon) continue;
      charge.wakesAt = until;
      charge.execution?.abandon({ message: "it sleeps in the queue" });
    }
  }

  #reportSleep({ id, workflow }: RunEnd, until: number): void {
    const message = `${workflow}: the run ${id} sleeps in the queue until ${new Date(until).toISOString()}`;
    this.#log.write({ level: "info", event: "run-sleeps", message, fields: { workflow, run_id: id } });
  }
}
