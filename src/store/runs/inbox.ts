import { Records } from "../records.ts";
import { type Change, type Store, StoreUnavailable } from "../store.ts";
import type { Packed } from "./packing.ts";

const SPACE = "inbox";
export const POLL_INTERVAL = 100;
/** A notice to an owner that has died is never taken. */
const NOTICE_LIFETIME = 86_400_000;

/** How any process reaches the one that has a run. */
export type Notice =
  | { readonly kind: "cancel"; readonly runId: string }
  | { readonly kind: "answer"; readonly key: string; readonly answer: Packed };

export const notifying = (store: Store, owner: string, notice: Notice): Change =>
  new Records(store, SPACE).setting(`${owner}/${crypto.randomUUID()}`, JSON.stringify(notice), NOTICE_LIFETIME);

/** One poll serves all the runs of a process, however many wait. */
export class Inbox {
  readonly #store: Store;
  readonly #deliver: (notice: Notice) => void;
  #timer: NodeJS.Timeout | undefined;
  #checking: Promise<void> | undefined;

  constructor(store: Store, deliver: (notice: Notice) => void) {
    this.#store = store;
    this.#deliver = deliver;
  }

  open(): void {
    const check = (): void => void (this.#checking ??= this.#check().finally(() => (this.#checking = undefined)));
    this.#timer ??= setInterval(check, POLL_INTERVAL);
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    await this.#checking;
  }

  async #check(): Promise<void> {
    const records = new Records(this.#store, SPACE);
    try {
      const notices = await records.list(`${this.#store.owner}/`);
      for (const { value } of notices) this.#deliver(JSON.parse(value) as Notice);
      if (notices.length > 0) await this.#store.commit(notices.map(({ key }) => records.setting(key, undefined)));
    } catch (error) {
      // Notices stay until they are taken, and hearing one twice does no harm.
      if (!(error instanceof StoreUnavailable)) throw error;
    }
  }
}
