import type { Awaitable } from "../../model/awaitable.ts";

/** One run's place in the order of output. */
export interface Turn {
  /** Resolves when all earlier runs have been delivered. */
  readonly reached: Promise<void>;
}

/** How many finished runs may wait behind a slow one, for each that may be in flight. */
const WAITING_PER_RUN = 8;

/** Bounds the runs in flight, and delivers their results in the order that they were started. */
export class Turns<T> {
  readonly #limit: number;
  readonly #ordered: boolean;
  readonly #deliver: (result: T) => void;
  #last: Promise<void> = Promise.resolve();
  #inFlight = 0;
  #undelivered = 0;
  #onChange: (() => void) | undefined;
  #bug: { error: unknown } | undefined;

  constructor(limit: number, ordered: boolean, deliver: (result: T) => void) {
    this.#limit = limit;
    this.#ordered = ordered;
    this.#deliver = deliver;
  }

  /** The turn of the next run to be added. */
  get next(): Turn {
    return { reached: this.#last };
  }

  get isFull(): boolean {
    return this.#inFlight >= this.#limit || this.#undelivered >= this.#limit * WAITING_PER_RUN;
  }

  add(result: Awaitable<T>): void {
    if (!(result instanceof Promise) && (this.#undelivered === 0 || !this.#ordered)) return this.#deliver(result);
    this.#inFlight++;
    this.#undelivered++;
    const ended = Promise.resolve(result).then((value) => {
      this.#inFlight--;
      // After its delivery, if that is due: a failure may mean that no more runs should start.
      setImmediate(() => this.#onChange?.());
      return value;
    });
    const delivered = Promise.all([ended, this.#last])
      .then(([value]) => this.#deliver(value))
      .catch((error: unknown) => void (this.#bug ??= { error }))
      .then(() => {
        this.#undelivered--;
        this.#onChange?.();
      });
    if (this.#ordered) this.#last = delivered;
  }

  room(): Promise<void> {
    return this.#until(() => !this.isFull);
  }

  allDelivered(): Promise<void> {
    return this.#until(() => this.#undelivered === 0);
  }

  async #until(holds: () => boolean): Promise<void> {
    while (!holds() && !this.#bug) await new Promise<void>((resolve) => (this.#onChange = resolve));
    if (this.#bug) throw this.#bug.error;
  }
}
