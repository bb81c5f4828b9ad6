import { setMaxListeners } from "node:events";
import { Failure } from "../source/errors.ts";

/** The reason given to work that is stopped through no fault of its own. */
export class Cancelled extends Failure {}

/** A scope that can be stopped, with all inside it. Pure work never asks for its signal, so none is built. */
export class Cancellation {
  readonly #parent: Cancellation | undefined;
  #reason: Failure | undefined;
  #controller: AbortController | undefined;
  #children: Set<Cancellation> | undefined;

  constructor(parent?: Cancellation) {
    this.#parent = parent;
  }

  get reason(): Failure | undefined {
    return this.#reason ?? this.#parent?.reason;
  }

  get signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController();
      setMaxListeners(0, this.#controller.signal);
      this.#attach();
      if (this.reason) this.#controller.abort(this.reason);
    }
    return this.#controller.signal;
  }

  cancel(reason: Failure): void {
    this.#reason ??= reason;
    this.#controller?.abort(this.#reason);
    for (const child of this.#children ?? []) child.cancel(this.#reason);
  }

  /** Call when the scope's work has ended, so that a long-lived parent does not keep it. */
  close(): void {
    if (this.#parent) this.#parent.#children?.delete(this);
  }

  #attach(): void {
    const parent = this.#parent;
    if (!parent || parent.#children?.has(this)) return;
    (parent.#children ??= new Set()).add(this);
    parent.#attach();
  }
}

const LONGEST_TIMER = 2 ** 31 - 1;

/** Like `setTimeout`, but a time that no timer can hold does not fire early. Gives a function that calls it off. */
export function startTimer(milliseconds: number, onTime: () => void): () => void {
  let timer: NodeJS.Timeout;
  const wait = (left: number): void => {
    timer = left > LONGEST_TIMER ? setTimeout(wait, LONGEST_TIMER, left - LONGEST_TIMER) : setTimeout(onTime, left);
  };
  wait(milliseconds);
  return () => clearTimeout(timer);
}
