import { EventEmitter, once } from "node:events";

/** Lets one owner at a time have the desktop, in the order in which they asked. */
export class Turn {
  readonly #events = new EventEmitter().setMaxListeners(0);
  #owner: string | undefined;

  isHeldBy(owner: string): boolean {
    return this.#owner === owner;
  }

  async take(owner: string, signal: AbortSignal): Promise<void> {
    while (this.#owner !== undefined && this.#owner !== owner) {
      await once(this.#events, "free", { signal }).catch(() => signal.throwIfAborted());
    }
    signal.throwIfAborted();
    this.#owner = owner;
  }

  end(): void {
    this.#owner = undefined;
    this.#events.emit("free");
  }
}
