import type { Hex, Order } from "../../model/chain-order.ts";
import type { Sending } from "../../model/host/chains.ts";
import type { Leg, LegName, Payment } from "../../model/host/ledger.ts";
import { Failure } from "../../source/errors.ts";
import { intOf } from "../../value/number.ts";
import type { PlainDict } from "../../value/value.ts";
import { Account, RESEND_INTERVAL } from "./account.ts";
import type { Receipt } from "./answers.ts";
import { Asset, type Erc20, erc20At } from "./asset.ts";
import { fateOf, type Proof } from "./fate.ts";
import type { Call, Node } from "./node.ts";
import { hasTimedOut } from "./polling.ts";
import { Reverted } from "./reverts.ts";
import { Refusal } from "./rpc.ts";
import { contentOf, feesNow, repriced, sign } from "./signing.ts";

/** One transaction that an action wants sent. */
export interface Move<Memo> {
  readonly call: Call;
  /** What it takes from the sender, and the contract that pulls it, if one does. */
  readonly spends?: { readonly asset: Asset; readonly units: bigint; readonly through?: Hex };
  /** Given what the simulation returned, what the action needs in order to finish. It may refuse with a `Failure`. */
  accept(returned: Hex): Memo;
}

export type PricedReceipt = Receipt & { readonly gasPrice: bigint };

export interface Done<Memo> {
  readonly receipt: PricedReceipt;
  readonly memo: Memo;
}

interface Approval {
  readonly token: Hex;
  readonly spender: Hex;
}

/** Some tokens return nothing, and some say `false` where others revert. */
export function requireTrue(returned: Hex): null {
  if (returned === "0x" || BigInt(returned.slice(0, 66)) !== 0n) return null;
  throw new Failure("the token returns `false`, so it would move nothing");
}

/**
 * Sends the legs of one order, each at most once. An action runs from its start on every attempt, and a leg that is
 * recorded is followed to its end in place of being made again.
 */
export class Payer implements AsyncDisposable {
  readonly node: Node;
  readonly sending: Sending;
  readonly #order: Order;
  readonly #account: Account;

  constructor(node: Node, order: Order, sending: Sending) {
    this.node = node;
    this.sending = sending;
    this.#order = order;
    this.#account = new Account(node, order.from, sending);
  }

  get #legs(): readonly Leg[] {
    return this.sending.record.payment?.legs ?? [];
  }

  /** `prepare` is called only if the leg has yet to be signed. With `more`, the sender's lock is kept for the next. */
  async leg<Memo>(name: LegName, prepare: () => Promise<Move<Memo>>, { more = false } = {}): Promise<Done<Memo>> {
    try {
      for (;;) {
        const recorded = this.#legs.find((leg) => leg.name === name && !leg.dead);
        const done = recorded ? await this.#follow<Memo>(recorded, 0) : await this.#make(name, prepare, more);
        if (done) return done;
      }
    } catch (error) {
      if (!(error instanceof Failure) || this.sending.signal.aborted) throw error;
      throw await this.#withAllowance(error).catch(() => error);
    }
  }

  outputs({ hash, blockNumber, gasUsed, gasPrice }: PricedReceipt): PlainDict {
    const { chain, from } = this.#order;
    const fee = Asset.coin(this.node).whole(gasUsed * gasPrice);
    return {
      tx_hash: hash,
      chain: chain.name,
      chain_id: chain.id,
      from,
      block_number: blockNumber,
      gas_used: intOf(gasUsed),
      fee,
    };
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#account.release();
  }

  #paymentWith(legs: readonly Leg[]): Payment {
    return { args: this.sending.args, order: this.#order, legs };
  }

  async #make<Memo>(name: LegName, prepare: () => Promise<Move<Memo>>, more: boolean): Promise<Done<Memo> | undefined> {
    await this.#account.hold();
    const move = await prepare();
    const { asset, units = 0n, through } = move.spends ?? {};
    if (asset?.contract) {
      if (through) await this.#account.drain();
      await this.#requireFunds(asset, units, "the amount");
      if (through) await this.#allow(asset.contract, through, units);
    }
    const leg = await this.#send(name, move);
    if (!more) await this.#account.release();
    return this.#follow(leg, Date.now());
  }

  /** What was approved, in this attempt or an earlier one, outlasts a leg that fails. */
  async #withAllowance(failure: Failure): Promise<Failure> {
    const approval = this.#legs.findLast(({ name, dead }) => name === "approval" && !dead);
    if (!approval) return failure;
    const { token, spender } = approval.memo as Approval;
    const asset = await Asset.of(this.node, { address: token, symbol: undefined, decimals: undefined });
    const left = await erc20At(this.node, token).read("allowance", [approval.from, spender]);
    if (left === 0n) return failure;
    return new Failure(`${failure.message}; an allowance of ${asset.text(left)} for ${spender} remains`, failure);
  }

  /** An approval moves nothing, so the allowance decides whether one is needed, whatever has been recorded. */
  async #allow(token: Erc20, spender: Hex, units: bigint): Promise<void> {
    await this.node.requireCode(spender);
    const allowance = await token.read("allowance", [this.#order.from, spender]);
    if (allowance >= units) return;
    // Some tokens refuse to go from one allowance straight to another.
    if (allowance > 0n) await this.#approve("reset", token, spender, 0n);
    await this.#approve("approval", token, spender, units);
  }

  async #approve(name: LegName, token: Erc20, spender: Hex, units: bigint): Promise<void> {
    const move: Move<Approval> = {
      call: token.call("approve", [spender, units]),
      accept(returned) {
        requireTrue(returned);
        return { token: token.address, spender };
      },
    };
    while (!(await this.#follow(await this.#send(name, move), Date.now())));
  }

  async #requireFunds(asset: Asset, needed: bigint, purpose: string): Promise<void> {
    const { from, chain } = this.#order;
    const balance = await asset.balanceOf(from, await this.#account.nextState());
    if (balance >= needed) return;
    const has = `${from} has ${asset.text(balance)} on \`${chain.name}\``;
    throw new Failure(`${has}, too little for ${purpose}: ${asset.text(needed)}`);
  }

  /** Simulate, sign, record, broadcast: always in this order, and only under the lock. */
  async #send(name: LegName, { call, accept }: Move<unknown>): Promise<Leg> {
    const { node, sending } = this;
    const { chain, from, confirmations } = this.#order;
    const { to, data = "0x", value = 0n } = call;
    const lock = await this.#account.hold();
    const coin = Asset.coin(node);
    if (data !== "0x") await node.requireCode(to);
    if (value > 0n) await this.#requireFunds(coin, value, "the amount");
    const state = await this.#account.nextState();
    const memo = accept(await node.call(call, from, state));
    const gas = ((await node.estimateGas(call, from, state)) * 120n) / 100n;
    const { number: signedAt, baseFee } = await node.block();
    const fees = await feesNow(node, baseFee);
    await this.#requireFunds(coin, value + gas * fees.max, value > 0n ? "the amount and gas" : "gas");

    const nonce = await this.#account.nextNonce();
    const signed = await sign({ chainId: chain.id, nonce, to, data, value, gas, fees }, sending.keyOf(from));
    const leg: Leg = { name, chainId: chain.id, from, nonce, versions: [signed], confirmations, signedAt, memo };
    sending.signal.throwIfAborted();
    await sending.record.add(this.#paymentWith([...this.#legs, leg]), leg, lock);
    sending.note(`${name} ${signed.hash}`);
    await this.#account.broadcast(leg).catch((error: unknown) => this.#throwUnknown(leg, error));
    return leg;
  }

  /** Waits for proof, re-sending meanwhile. Undefined when another transaction took the nonce. */
  async #follow<Memo>(first: Leg, lastSentAt: number): Promise<Done<Memo> | undefined> {
    const place = this.#legs.indexOf(first);
    let [leg, sentAt] = [first, lastSentAt];
    const look = async (): Promise<Proof | undefined> => {
      // A node that will not say, as one does while it indexes, may well lack the transaction.
      const fate = await fateOf(this.node, leg).catch((error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
        this.#account.complaint = error;
      });
      if (fate?.kind === "confirmed" || fate?.kind === "replaced") return fate;
      if (fate?.kind === "mined" || Date.now() < sentAt + RESEND_INTERVAL) return undefined;
      sentAt = Date.now();
      await this.#account.resend(leg.nonce);
      await this.#account.broadcast(leg);
      if (fate) leg = await this.#raiseFee(leg, place);
      return undefined;
    };
    const fate = await this.#account.wait(look).catch((error: unknown) => this.#throwUnknown(leg, error));
    const dead = fate.kind === "replaced" ? "replaced" : fate.receipt.succeeded ? undefined : "reverted";
    await this.sending.record.settle(this.#paymentWith(this.#legs.with(place, dead ? { ...leg, dead } : leg)), leg);
    if (fate.kind === "replaced") return void this.sending.note(`the transaction ${fate.by} took its nonce`);
    if (dead) throw await this.#revertOf(leg, fate.receipt);
    const { gasPrice = contentOf(leg).fees.max } = fate.receipt;
    return { receipt: { ...fate.receipt, gasPrice }, memo: leg.memo as Memo };
  }

  /** Whoever holds the lock may be waiting for this very transaction, so a fee is raised without it. */
  async #raiseFee(leg: Leg, place: number): Promise<Leg> {
    const unsigned = await repriced(this.node, leg);
    if (!unsigned) return leg;
    const signed = await sign(unsigned, this.sending.keyOf(leg.from));
    const raised: Leg = { ...leg, versions: [signed, ...leg.versions] };
    await this.sending.record.add(this.#paymentWith(this.#legs.with(place, raised)), raised);
    this.sending.note(`${leg.name} ${signed.hash}, at a higher fee`);
    await this.#account.broadcast(raised);
    return raised;
  }

  #throwUnknown({ name, versions }: Leg, error: unknown): never {
    if (!hasTimedOut(this.sending.signal)) throw error;
    const { complaint } = this.#account;
    const hashes = versions.map(({ hash }) => hash).join(" or ");
    throw new Failure(
      `outcome unknown: the ${name} ${hashes} was sent, and is not confirmed in time${complaint ? ` (${complaint.message})` : ""}`,
      { type: "TimeoutError", hint: "it may still be mined: resume this run, as a new one would pay again" },
    );
  }

  /** A receipt holds no reason, so the call is tried again on the block that it failed in. */
  async #revertOf(leg: Leg, { hash, blockNumber }: Receipt): Promise<Failure> {
    const again: unknown = await this.node.call(contentOf(leg), leg.from, blockNumber).catch((error: unknown) => error);
    return new Failure(
      `the ${leg.name} ${hash} was mined, and failed${again instanceof Reverted ? `: ${again.message}` : ""}`,
    );
  }
}
