import { formatBytes, formatCount, MEBIBYTE } from "../../source/limits.ts";
import { type AcceptedRun, Engine } from "../../store/engine.ts";
import type { Audience, RunEnd } from "../../store/engine/execution.ts";
import type { Services } from "../arming.ts";
import { watchFollowUps } from "../follow-ups.ts";
import { faultEntry } from "../log.ts";
import { Overloaded } from "../published.ts";
import { resumeOwnRuns } from "../resume.ts";
import { backlogIsFull, MOST_RESTING, type Order, type RunLimits, type Runner } from "./runner.ts";

/** Every unfinished run is in memory, with its payload. */
const MOST_BYTES = 256 * MEBIBYTE;

/** Runs in the server's own process, while there is room. */
export class LocalRunner implements Runner {
  readonly #engine: Engine;
  readonly #services: Omit<Services, "listen">;
  readonly #limits: RunLimits;

  readonly #closing = new AbortController();
  #watching: Promise<void> | undefined;
  #bytes = 0;

  constructor(services: Omit<Services, "listen">, limits: RunLimits, onEnd: (run: RunEnd) => void) {
    const { store, host } = services;
    this.#engine = new Engine({ store, host, origin: "serve", slots: limits.concurrency, onEnd });
    this.#services = services;
    this.#limits = limits;
  }

  get load(): Runner["load"] {
    return this.#engine.load;
  }

  readonly deploy: Runner["deploy"] = (...workflow) => this.#engine.deploy(...workflow);

  readonly start: Runner["start"] = async (orders, alongside) => {
    this.#requireRoom(orders);
    const bytes = orders.reduce((sum, order) => sum + order.bytes, 0);
    this.#bytes += bytes;
    try {
      const runs = await this.#engine.accept(orders, alongside);
      runs?.forEach((run, index) => this.#follow(run, orders[index]?.bytes ?? 0));
      return runs;
    } finally {
      this.#bytes -= bytes;
    }
  };

  async resume(published: ReadonlySet<string>, audience: Audience): Promise<number> {
    const count = await resumeOwnRuns(this.#engine, this.#services, published, audience);
    this.#watching = watchFollowUps(this.#engine, this.#services, published, audience, this.#closing.signal);
    return count;
  }

  async stop(drain?: number): Promise<void> {
    this.#closing.abort();
    await this.#watching;
    await this.#engine.stop(drain);
  }

  #requireRoom(orders: readonly Order[]): void {
    const { working, queued, resting } = this.#engine.load;
    const { concurrency, backlog } = this.#limits;
    if (working >= concurrency && queued >= backlog && orders.some(({ deployment }) => !deployment.isPure))
      throw backlogIsFull(backlog, "--concurrency and --backlog raise the limits");
    if (resting >= MOST_RESTING) throw new Overloaded(`the limit of ${formatCount(MOST_RESTING)} runs are waiting`);
    if (this.#bytes >= MOST_BYTES)
      throw new Overloaded(`the payloads of unfinished runs are at their limit of ${formatBytes(MOST_BYTES)}`);
  }

  #follow({ id, ended }: AcceptedRun, bytes: number): void {
    const release = (): void => void (this.#bytes -= bytes);
    this.#bytes += bytes;
    ended.then(release, (error: unknown) => {
      release();
      this.#services.log.write(faultEntry("run-broken", `the run ${id} broke off`, error));
    });
  }
}
