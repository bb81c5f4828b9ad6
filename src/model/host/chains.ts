import type { Dict } from "../../value/dict.ts";
import type { PlainDict, Value } from "../../value/value.ts";
import type { ChainName, ContractCall, Hex, LogFilter, Order, RedeemOrder, Token } from "../chain-order.ts";
import type { Ledger, Payment, PaymentRecord } from "./ledger.ts";

/** A chain, and the way to it. */
export interface Endpoint extends ChainName {
  /** Its path may hold a key, so only its origin is ever shown. */
  readonly url: URL;
  readonly symbol: string;
  readonly confirmations: number;
  /** Wei for a unit of gas. */
  readonly maxFee: bigint | undefined;
}

export interface AcrossApi {
  readonly url: URL | undefined;
  readonly key: string | undefined;
  readonly integratorId: Hex | undefined;
}

/** One attempt at an order. What the order may not hold is looked up afresh through this. */
export interface Sending {
  readonly ledger: Ledger;
  readonly record: PaymentRecord;
  readonly args: Payment["args"];
  readonly signal: AbortSignal;
  endpointOf(chain: ChainName): Endpoint;
  acrossApiOf(chain: ChainName): AcrossApi;
  /** Asked for only when something is to be signed. */
  keyOf(address: Hex): Hex;
  /** Stores the run that will end a stake. Asked again, it stores no other. */
  redeemAt(instant: number, order: RedeemOrder): Promise<void>;
  /** For the step's trace. */
  note(text: string): void;
}

export interface BlockMark {
  readonly number: number;
  readonly hash: Hex;
}

export interface ContractEvent {
  readonly block: BlockMark;
  readonly transaction: Hex;
  readonly logIndex: number;
  readonly address: Hex;
  readonly args: Dict;
}

/** A node whose chain id has been checked. */
export interface ChainReader {
  /** In whole tokens. */
  balance(holder: Hex, token: Token): Promise<Value>;
  /** What the function returns. Nothing is sent. */
  call(call: ContractCall, from: Hex | undefined): Promise<Value>;
  height(): Promise<number>;
  /** Undefined when the chain is not that long. */
  hashOf(block: number): Promise<Hex | undefined>;
  /** In chain order. The range is halved until the node accepts it; `through` is where it then ended. */
  events(filter: LogFilter, from: number, to: number): Promise<{ events: ContractEvent[]; through: number }>;
}

export interface Chains {
  connect(endpoint: Endpoint, signal: AbortSignal): Promise<ChainReader>;
  /** Carries an order out, or goes on with it from what is recorded. Gives the step's outputs. */
  send(order: Order, sending: Sending): Promise<PlainDict>;
}
