import type { Host } from "../../model/host.ts";
import { Cancellation, Cancelled, startTimer } from "../../runtime/cancellation.ts";
import { type AcceptedRun, Engine } from "../../store/engine.ts";
import type { RunEnd } from "../../store/engine/execution.ts";
import type { Queue } from "../../store/queue.ts";
import { endedFromOutside, readOutcome } from "../../store/runs/outcome.ts";
import { StoreUnavailable } from "../../store/store.ts";
import { callsByComputedName, recordPossibleCallees } from "./queued-callees.ts";
import { backlogIsFull, type Order, type RunLimits, type Runner } from "./runner.ts";

const RECOUNT_AFTER = 250;

/** Hands every run to a queue, and hears of its end only when a caller waits for that. */
export class QueueRunner implements Runner {
  /** Of all servers and workers together, as it stood a moment ago. */
  load: Runner["load"] = { working: 0, queued: 0, resting: 0 };
  readonly #queue: Queue;
  readonly #engine: Engine;
  readonly #backlog: number;
  readonly #stopping = new Cancellation();
  readonly #awaited = new Set<Promise<unknown>>();

  constructor(queue: Queue, host: Host, { backlog }: RunLimits) {
    this.#queue = queue;
    this.#engine = new Engine({ store: queue.store, host, origin: "serve" });
    this.#backlog = backlog;
    void this.#count();
  }

  readonly deploy: Runner["deploy"] = (program, recording, companions) => {
    const deployment = this.#engine.deploy(program, recording, companions);
    const callers = deployment.programs.filter(callsByComputedName);
    for (const caller of callers) recordPossibleCallees(caller, recording);
    return callers.length === 0 ? deployment : this.#engine.deploy(program, recording, companions);
  };

  readonly start: Runner["start"] = async (orders, alongside) => {
    if (this.load.queued >= Math.max(this.#backlog, 1))
      throw backlogIsFull(this.#backlog, "start more workers, or raise --backlog");
    const ids = await this.#engine.enqueue(orders, alongside);
    return ids && orders.map((order, index) => this.#accepted(String(ids[index]), order));
  };

  /** The queue has them. */
  async resume(): Promise<number> {
    return 0;
  }

  /** The runs go on regardless. Only callers who wait for one are given time. */
  async stop(drain = 0): Promise<void> {
    const giveUp = (): void => this.#stopping.cancel(new Cancelled("wflow is stopping"));
    const callOff = startTimer(drain, giveUp);
    await Promise.allSettled(this.#awaited);
    callOff();
    giveUp();
    await this.#engine.stop();
  }

  #accepted(id: string, order: Order): AcceptedRun {
    let ended: Promise<RunEnd> | undefined;
    const follow = (): Promise<RunEnd> => {
      const ending = this.#endOf(id, order).finally(() => this.#awaited.delete(ending));
      this.#awaited.add(ending);
      return ending;
    };
    return {
      id,
      get ended() {
        return (ended ??= follow());
      },
    };
  }

  async #endOf(id: string, { deployment, facts }: Order): Promise<RunEnd> {
    const since = performance.now();
    const run = await this.#queue.ended(id, this.#stopping.signal);
    const isLost = !run && !this.#stopping.reason;
    const outcome = isLost
      ? endedFromOutside("failed", "Redis no longer has the run")
      : run && readOutcome(run, deployment.files);
    return {
      id,
      workflow: deployment.program.workflow.id,
      trigger: facts?.trigger ?? "manual",
      status: outcome?.status ?? "interrupted",
      outcome: outcome ?? endedFromOutside("cancelled", "the server stopped waiting for it"),
      milliseconds: performance.now() - since,
    };
  }

  async #count(): Promise<void> {
    try {
      const { held, waiting, delayed } = await this.#queue.counts();
      this.load = { working: held, queued: waiting, resting: delayed };
    } catch (error) {
      if (!(error instanceof StoreUnavailable)) throw error;
    }
    if (!this.#stopping.reason) setTimeout(() => void this.#count(), RECOUNT_AFTER).unref();
  }
}
