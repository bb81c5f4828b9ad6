import type { Abi, AbiEvent, AbiFunction } from "abitype";

/**
 * What a step asks of a chain, with every name resolved. An order is stored with its first transaction and holds from
 * then on, so it has no key, URL or other secret in it.
 */
export type Order = TransferOrder | SwapOrder | BridgeOrder | StakeOrder | RedeemOrder | CallOrder;

export type Hex = `0x${string}`;

/** Whole tokens, as decimal text. */
export type Amount = string;

/** A part of something, of which `WHOLE` is all. */
export type Share = bigint;

export const WHOLE: Share = 10n ** 18n;

export interface ChainName {
  readonly name: string;
  readonly id: number;
}

/** What is not given here is read from the contract. */
export interface Token {
  /** Null for the native coin. */
  readonly address: Hex | null;
  readonly symbol: string | undefined;
  readonly decimals: number | undefined;
}

export interface OrderBase {
  readonly chain: ChainName;
  readonly from: Hex;
  /** Blocks, counting the transaction's own. */
  readonly confirmations: number;
}

export interface TransferOrder extends OrderBase {
  readonly kind: "transfer";
  readonly to: Hex;
  readonly token: Token;
  readonly value: Amount;
}

export interface Uniswap {
  readonly router: Hex;
  readonly quoter: Hex;
  readonly wrapped: Hex;
}

export interface Exchange {
  readonly toToken: Token;
  /** Between the native coin and its wrapped token, none is needed. */
  readonly uniswap: Uniswap | undefined;
  readonly slippage: Share;
  readonly maxPriceImpact: Share;
  readonly minOut: Amount | undefined;
  /** Seconds from the latest block. */
  readonly deadline: number;
}

export interface SwapOrder extends OrderBase {
  readonly kind: "swap";
  readonly to: Hex;
  readonly token: Token;
  readonly value: Amount;
  readonly exchange: Exchange;
}

export interface BridgeEnd {
  readonly spokePool: Hex;
  /** What the pool knows the token by: for the native coin, its wrapped token. */
  readonly asset: Hex;
}

export interface BridgeOrder extends OrderBase {
  readonly kind: "bridge";
  readonly to: Hex;
  readonly refundTo: Hex;
  readonly token: Token;
  readonly value: Amount;
  /** The swap that comes first, when another asset is to arrive. */
  readonly exchange: Exchange | undefined;
  readonly toChain: ChainName;
  readonly toToken: Token;
  readonly origin: BridgeEnd;
  readonly destination: BridgeEnd;
  /** In place of a quote. */
  readonly fee: Amount | undefined;
  readonly maxFee: Share;
  /** The least that must arrive. */
  readonly minOut: Amount | undefined;
  readonly waits: boolean;
  /** Whether the destination's node is asked anything. Otherwise `toToken` has its symbol and decimals. */
  readonly asksDestination: boolean;
}

export interface Pool {
  readonly name: string;
  /** For a `lido-locator`, the address is that of the contract which knows stETH's. */
  readonly kind: "erc4626" | "lido" | "lido-locator";
  readonly address: Hex;
}

export interface Duration {
  readonly count: string;
  readonly unit: "second" | "minute" | "hour" | "day" | "week" | "month";
}

export interface StakeOrder extends OrderBase {
  readonly kind: "stake";
  readonly token: Token;
  readonly value: Amount;
  /** Exactly one of them must take the token. */
  readonly pools: readonly Pool[];
  readonly duration: Duration | undefined;
}

export interface RedeemOrder extends OrderBase {
  readonly kind: "redeem";
  readonly vault: Hex;
  readonly shares: bigint;
}

export interface ContractCall {
  readonly contract: Hex;
  readonly function: AbiFunction;
  /** For the events and errors that it declares. */
  readonly abi: Abi;
  /** Integers are `bigint`s, and structs are arrays. */
  readonly args: readonly unknown[];
  readonly wei: bigint;
}

export interface CallOrder extends OrderBase, ContractCall {
  readonly kind: "call";
}

export interface LogFilter {
  readonly addresses: readonly Hex[];
  readonly event: AbiEvent;
  /** For each of the event's inputs, the values wanted, in the form of `ContractCall.args`; undefined for any. */
  readonly wanted: readonly (readonly unknown[] | undefined)[];
}
