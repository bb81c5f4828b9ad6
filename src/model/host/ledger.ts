import type { Hex, Order } from "../chain-order.ts";

export interface Sender {
  readonly chainId: number;
  readonly from: Hex;
}

export interface Signed {
  readonly hash: Hex;
  readonly raw: Hex;
}

/** All that was signed under one nonce, for one purpose. */
export interface Transaction extends Sender {
  readonly nonce: number;
  /** The latest first. They differ only in their fees. */
  readonly versions: readonly [Signed, ...Signed[]];
  readonly confirmations: number;
}

export type LegName = "reset" | "approval" | "transfer" | "swap" | "deposit" | "redeem" | "call";

export interface Leg extends Transaction {
  readonly name: LegName;
  /** The chain's height when it was first signed. */
  readonly signedAt: number;
  /** What the action knew then, and needs in order to finish. */
  readonly memo?: unknown;
  /** Proof that it will never take effect, after which the leg may be signed again. */
  readonly dead?: "reverted" | "replaced";
}

export interface Payment {
  /** The step's arguments as its trace shows them, in JSON. */
  readonly args: string;
  readonly order: Order;
  readonly legs: readonly Leg[];
}

/** Work that a step leaves for a run of its own. */
export interface FollowUp {
  readonly ref: string;
  /** Milliseconds since the epoch. */
  readonly at: number;
  readonly args: Readonly<Record<string, string | number>>;
}

/** The record or the lock was not as the step believed, and nothing more was sent. The step may start over. */
export class StaleRecord extends Error {}

/** What one step has sent. */
export interface PaymentRecord {
  /** Undefined until its first transaction is recorded. */
  readonly payment: Payment | undefined;
  /** Settles once the payment is durable, with `signed` among its sender's unsettled transactions. A new nonce needs the lock. */
  add(payment: Payment, signed: Transaction, lock?: SenderLock): Promise<void>;
  /** Notes that one of its transactions is confirmed, or dead. */
  settle(payment: Payment, settled: Transaction): Promise<void>;
  /** Stores the run, unless this step already has, and gives its id. */
  followUp(followUp: FollowUp): Promise<string>;
}

export interface SenderLock {
  release(): Promise<void>;
}

/** The transactions of all processes that share a store. Each is in here before any node hears of it. */
export interface Ledger {
  /** `step` names one instance of a step in that run. */
  open(runId: string, step: string): Promise<PaymentRecord>;
  /** Waits for the sender's turn. */
  lock(sender: Sender, signal: AbortSignal): Promise<SenderLock>;
  /** In order of nonce. */
  unsettled(sender: Sender): Promise<Transaction[]>;
  /** For one whose nonce is used up in a confirmed block. */
  strike(transaction: Transaction): Promise<void>;
}
