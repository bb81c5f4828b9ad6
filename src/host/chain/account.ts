import type { Hex } from "../../model/chain-order.ts";
import type { Sending } from "../../model/host/chains.ts";
import type { Sender, SenderLock, Transaction } from "../../model/host/ledger.ts";
import { Failure } from "../../source/errors.ts";
import type { BlockTag, Node } from "./node.ts";
import { poll } from "./polling.ts";

/** How often a transaction that is in no block is offered to the node again. */
export const RESEND_INTERVAL = 3000;

/** One address on one chain, which every run that shares the store sends from in turn. */
export class Account implements Sender {
  readonly chainId: number;
  readonly from: Hex;
  /** The last thing that the node complained of. It decides nothing, but may explain a wait that came to nothing. */
  complaint: Failure | undefined;
  readonly #node: Node;
  readonly #sending: Sending;
  #lock: SenderLock | undefined;

  constructor(node: Node, from: Hex, sending: Sending) {
    this.chainId = node.endpoint.id;
    this.from = from;
    this.#node = node;
    this.#sending = sending;
  }

  /** Waits for its turn, unless it has that already, and first re-sends what earlier holders left unsettled. */
  async hold(): Promise<SenderLock> {
    if (this.#lock) return this.#lock;
    const lock = (this.#lock = await this.#sending.ledger.lock(this, this.#sending.signal));
    await this.#strikeSettled();
    await this.resend();
    return lock;
  }

  async release(): Promise<void> {
    const lock = this.#lock;
    this.#lock = undefined;
    await lock?.release();
  }

  async nextNonce(): Promise<number> {
    const highest = (await this.#sending.ledger.unsettled(this)).at(-1)?.nonce ?? -1;
    return Math.max(await this.#node.count(this.from, "pending"), highest + 1);
  }

  /** The state that the next transaction will meet. */
  async nextState(): Promise<BlockTag> {
    return (await this.#node.count(this.from, "latest")) < (await this.nextNonce()) ? "pending" : "latest";
  }

  /** Waits until all that is recorded is in a block, since any of it may use up an allowance. */
  async drain(): Promise<void> {
    let sentAt = Date.now();
    await this.wait(async () => {
      if ((await this.#unmined()).length === 0) return true;
      if (Date.now() < sentAt + RESEND_INTERVAL) return undefined;
      await this.resend();
      sentAt = Date.now();
      return undefined;
    });
  }

  /** The same bytes can do no harm, so this needs no lock. With `before`, only those that hold that nonce up. */
  async resend(before = Infinity): Promise<void> {
    for (const transaction of await this.#unmined()) if (transaction.nonce < before) await this.broadcast(transaction);
  }

  /** A node that refuses it, or does not answer, may have taken it all the same. */
  async broadcast({ versions }: Transaction): Promise<void> {
    try {
      await this.#node.broadcast(versions[0].raw);
    } catch (error) {
      if (this.#sending.signal.aborted || !(error instanceof Failure)) throw error;
      this.complaint = error;
    }
  }

  wait<T>(look: () => Promise<T | undefined>): Promise<T> {
    return poll(look, this.#sending.signal, (failure) => (this.complaint = failure));
  }

  async #unmined(): Promise<Transaction[]> {
    const unsettled = await this.#sending.ledger.unsettled(this);
    const mined = unsettled.length === 0 ? 0 : await this.#node.count(this.from, "latest");
    return unsettled.filter(({ nonce }) => nonce >= mined);
  }

  /** A run that was cancelled, or never resumed, does not settle its own. */
  async #strikeSettled(): Promise<void> {
    const { ledger } = this.#sending;
    const [oldest] = await ledger.unsettled(this);
    const block = oldest ? (await this.#node.height()) - oldest.confirmations + 1 : -1;
    if (!oldest || block < 0) return;
    const used = await this.#node.count(this.from, block);
    const isSettled = ({ nonce, confirmations }: Transaction): boolean =>
      nonce < used && confirmations <= oldest.confirmations;
    await Promise.all((await ledger.unsettled(this)).filter(isSettled).map((each) => ledger.strike(each)));
  }
}
