import { CHANNEL } from "../../model/host/worker.ts";
import { Failure } from "../../source/errors.ts";
import { type Exchange, Worker, type WorkerKind } from "./worker.ts";

const MOST_WORKERS = 32;

/** Starting a worker costs as much as hundreds of quick calls, so a call first waits this long for a free one. */
const PATIENCE = 15;

/** After this long with no call, all workers but one are let go. */
const LONGEST_LULL = 60_000;

interface Waiter extends PromiseWithResolvers<Worker> {
  readonly since: number;
}

/** Workers of one kind. It grows while calls have to wait. */
class WorkerPool {
  readonly #kind: WorkerKind;
  readonly #workers = new Set<Worker>();
  readonly #idle: Worker[] = [];
  readonly #waiters = new Set<Waiter>();
  #starting = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(kind: WorkerKind) {
    this.#kind = kind;
  }

  /** `read` turns the reply into a result, and may call `retire` to have the worker replaced. */
  async call<T>(exchange: Exchange, read: (reply: string, retire: () => void) => T): Promise<T> {
    const worker = await this.#acquire(exchange.signal);
    let ending: Promise<void> | undefined;
    try {
      return read(await worker.ask(exchange), () => (ending = worker.end()));
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      ending = worker.end();
      throw new Failure(`code in ${this.#kind.noun} wrote to descriptor ${CHANNEL}, which carries its result`);
    } finally {
      await ending;
      this.#release(worker);
    }
  }

  async close(): Promise<void> {
    const workers = [...this.#workers];
    await Promise.all(workers.map((worker) => (this.#idle.includes(worker) ? worker.dismiss() : worker.end())));
  }

  async #acquire(signal: AbortSignal | undefined): Promise<Worker> {
    signal?.throwIfAborted();
    const waiter = { ...Promise.withResolvers<Worker>(), since: performance.now() };
    const abort = (): void => {
      if (this.#waiters.delete(waiter)) waiter.reject(signal?.reason);
    };
    signal?.addEventListener("abort", abort);
    this.#waiters.add(waiter);
    this.#review();
    return waiter.promise.finally(() => signal?.removeEventListener("abort", abort));
  }

  #release(worker: Worker): void {
    this.#idle.push(worker);
    this.#review();
  }

  #review(): void {
    clearTimeout(this.#timer);
    for (const waiter of this.#waiters) {
      const worker = this.#takeIdle();
      if (!worker) return this.#grow(waiter);
      this.#waiters.delete(waiter);
      waiter.resolve(worker);
    }
    if (this.#idle.length > 1) this.#timer = setTimeout(() => this.#shrink(), LONGEST_LULL).unref();
  }

  #shrink(): void {
    for (const worker of this.#idle.splice(1)) void worker.dismiss().then(() => this.#workers.delete(worker));
  }

  #takeIdle(): Worker | undefined {
    for (let worker = this.#idle.pop(); worker; worker = this.#idle.pop()) {
      if (worker.isUsable) return worker;
      this.#workers.delete(worker);
    }
    return undefined;
  }

  #grow({ since }: Waiter): void {
    if (this.#starting > 0 || this.#workers.size >= MOST_WORKERS) return;
    const left = this.#workers.size === 0 ? 0 : since + PATIENCE - performance.now();
    if (left > 0) return void (this.#timer = setTimeout(() => this.#review(), left));
    // At most doubling keeps a burst of quick calls from starting a worker each.
    const wanted = Math.min(this.#waiters.size, this.#workers.size || 1, MOST_WORKERS - this.#workers.size);
    for (let count = 0; count < wanted; count++) void this.#start();
  }

  async #start(): Promise<void> {
    const printed: Buffer[] = [];
    let worker: Worker | undefined;
    this.#starting++;
    try {
      worker = await Worker.start(this.#kind);
      this.#workers.add(worker);
      await worker.ask({ request: this.#kind.greeting, output: (chunk) => printed.push(chunk) });
    } catch (error) {
      const lastWords = Buffer.concat(printed).toString().trim().split("\n").at(-1);
      const failure = error instanceof Failure && lastWords ? new Failure(`${error.message}: ${lastWords}`) : error;
      for (const waiter of this.#waiters) waiter.reject(failure);
      this.#waiters.clear();
    }
    this.#starting--;
    if (worker) this.#release(worker);
  }
}

/** A pool for each key, made at its first use. */
export class WorkerPools {
  readonly #pools = new Map<string, WorkerPool>();
  readonly #kindOf: (key: string) => WorkerKind;

  constructor(kindOf: (key: string) => WorkerKind) {
    this.#kindOf = kindOf;
  }

  for(key: string): WorkerPool {
    return this.#pools.getOrInsertComputed(key, () => new WorkerPool(this.#kindOf(key)));
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(this.#pools.values(), (pool) => pool.close()));
  }
}
