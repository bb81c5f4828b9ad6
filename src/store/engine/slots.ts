import type { Awaitable } from "../../model/awaitable.ts";
import type { Cancellation } from "../../runtime/cancellation.ts";

/** A longer wait gives up its slot. */
const SHORT_WAIT = 1000;

/** Bounds the runs at work. Those that must wait are served in the order they came. */
export class Slots {
  readonly #waiting = new Set<() => void>();
  readonly #onVacancy: (() => void) | undefined;
  #limit: number;
  #taken = 0;
  #allFree: PromiseWithResolvers<void> | undefined;

  constructor(limit: number, onVacancy?: () => void) {
    this.#limit = limit;
    this.#onVacancy = onVacancy;
  }

  get taken(): number {
    return this.#taken;
  }

  get waiting(): number {
    return this.#waiting.size;
  }

  /** Whether a slot was had. False only if the run is stopped first. */
  take(cancellation: Cancellation): Awaitable<boolean> {
    if (cancellation.reason) return false;
    if (this.#taken < this.#limit) {
      this.#taken++;
      return true;
    }
    const { promise, resolve } = Promise.withResolvers<boolean>();
    const { signal } = cancellation;
    const end = (isTaken: boolean): void => {
      this.#waiting.delete(grant);
      signal.removeEventListener("abort", giveUp);
      resolve(isTaken);
    };
    const [grant, giveUp] = [() => end(true), () => end(false)];
    this.#waiting.add(grant);
    signal.addEventListener("abort", giveUp);
    return promise;
  }

  release(): void {
    const [next] = this.#limit > 0 ? this.#waiting : [];
    if (next) return next();
    if (--this.#taken === 0) this.#allFree?.resolve();
    this.#onVacancy?.();
  }

  /** Gives out no more, and settles once all are back. */
  async close(): Promise<void> {
    this.#limit = 0;
    if (this.#taken > 0) await (this.#allFree ??= Promise.withResolvers()).promise;
  }
}

/** One run's claim on a slot. It lets go while all that the run does is wait, and queues again when a wait ends. */
export class Seat {
  readonly #slots: Slots;
  readonly #cancellation: Cancellation;
  #isHeld = false;
  #taking: Promise<void> | undefined;
  #working = 0;
  #resting = 0;
  readonly #sleeps = new Set<{ readonly until: number; readonly rests: boolean }>();

  constructor(slots: Slots, cancellation: Cancellation) {
    this.#slots = slots;
    this.#cancellation = cancellation;
  }

  /** When the run will next have something to do, if all that it does until then is sleep. */
  get asleepUntil(): number | undefined {
    const sleeps = [...this.#sleeps];
    const onlySleeps = sleeps.length > 0 && sleeps.filter(({ rests }) => rests).length === this.#resting;
    if (!onlySleeps || this.#working > 0 || this.#isHeld) return undefined;
    return sleeps.reduce((first, { until }) => Math.min(first, until), Infinity);
  }

  /** Also settles, with no slot, when the run is stopped. */
  take(): Awaitable<void> {
    if (this.#isHeld || this.#taking) return this.#taking;
    const answer = this.#slots.take(this.#cancellation);
    if (!(answer instanceof Promise)) return void (this.#isHeld = answer);
    return (this.#taking = answer.then((isTaken) => {
      this.#isHeld = isTaken;
      this.#taking = undefined;
    }));
  }

  leave(): void {
    if (this.#isHeld) this.#slots.release();
    this.#isHeld = false;
  }

  async work<T>(task: () => Awaitable<T>): Promise<T> {
    this.#working++;
    try {
      await this.take();
      return await task();
    } finally {
      this.#working--;
      this.#leaveIfResting();
    }
  }

  async rest<T>(pending: Awaitable<T>): Promise<T> {
    this.#resting++;
    this.#leaveIfResting();
    try {
      return await pending;
    } finally {
      this.#resting--;
      await this.work(() => {});
    }
  }

  async sleep(sleeping: Promise<void>, milliseconds: number): Promise<void> {
    const sleep = { until: Date.now() + milliseconds, rests: milliseconds > SHORT_WAIT };
    const waking = sleeping.finally(() => this.#sleeps.delete(sleep));
    this.#sleeps.add(sleep);
    await (sleep.rests ? this.rest(waking) : waking);
  }

  /** A turn later, as the step that follows a finished one is about to want the slot. */
  #leaveIfResting(): void {
    const isResting = (): boolean => this.#resting > 0 && this.#working === 0;
    if (isResting()) setImmediate(() => isResting() && this.leave());
  }
}
