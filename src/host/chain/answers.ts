import type { Hex } from "../../model/chain-order.ts";
import { checksumAddress } from "../../stdlib/address.ts";
import { countIn, fieldsOf, hexIn, listIn, quantityIn } from "./wire.ts";

/** The parts of a node's answers that we rely on. */

export interface Block {
  readonly number: number;
  readonly hash: Hex;
  /** Seconds since the epoch. */
  readonly timestamp: number;
  /** Undefined on a chain that prices gas the old way. */
  readonly baseFee: bigint | undefined;
}

export interface Log {
  readonly address: Hex;
  readonly topics: readonly Hex[];
  readonly data: Hex;
  readonly blockNumber: number;
  readonly blockHash: Hex;
  readonly transactionHash: Hex;
  readonly logIndex: number;
}

export interface Receipt {
  readonly hash: Hex;
  readonly succeeded: boolean;
  readonly blockNumber: number;
  readonly blockHash: Hex;
  readonly gasUsed: bigint;
  /** Undefined on a node from before EIP-1559, where a transaction pays the price that it names. */
  readonly gasPrice: bigint | undefined;
  readonly logs: readonly Log[];
}

export interface MinedTransaction {
  readonly hash: Hex;
  readonly from: string;
  readonly nonce: number;
  readonly to: string;
  readonly value: bigint;
  readonly data: string;
}

export function blockIn(answer: unknown): Block | undefined {
  if (answer === null) return undefined;
  const { number, hash, timestamp, baseFeePerGas } = fieldsOf(answer);
  const baseFee = baseFeePerGas ? quantityIn(baseFeePerGas) : undefined;
  return { number: countIn(number), hash: hexIn(hash), timestamp: countIn(timestamp), baseFee };
}

function logIn(answer: unknown): Log {
  const { address, topics, data, blockNumber, blockHash, transactionHash, logIndex } = fieldsOf(answer);
  return {
    address: checksumAddress(hexIn(address).toLowerCase()),
    topics: listIn(topics).map(hexIn),
    data: hexIn(data),
    blockNumber: countIn(blockNumber),
    blockHash: hexIn(blockHash),
    transactionHash: hexIn(transactionHash),
    logIndex: countIn(logIndex),
  };
}

export const logsIn = (answer: unknown): Log[] =>
  listIn(answer)
    .filter((log) => !fieldsOf(log)["removed"])
    .map(logIn)
    .sort((a, b) => a.blockNumber - b.blockNumber || a.logIndex - b.logIndex);

export function receiptIn(answer: unknown): Receipt | undefined {
  const { transactionHash, status, blockNumber, blockHash, gasUsed, effectiveGasPrice, logs } = fieldsOf(answer);
  // Some nodes give a receipt with no block for a transaction that is still pending.
  if (answer === null || blockNumber === null || blockHash === null) return undefined;
  return {
    hash: hexIn(transactionHash),
    succeeded: countIn(status) === 1,
    blockNumber: countIn(blockNumber),
    blockHash: hexIn(blockHash),
    gasUsed: quantityIn(gasUsed),
    gasPrice: effectiveGasPrice ? quantityIn(effectiveGasPrice) : undefined,
    logs: logsIn(logs),
  };
}

/** Addresses and data are in lower case. */
export const transactionsIn = (block: unknown): MinedTransaction[] =>
  listIn(fieldsOf(block)["transactions"]).map((transaction) => {
    const { hash, from, nonce, to, value, input } = fieldsOf(transaction);
    return {
      hash: hexIn(hash),
      from: String(from).toLowerCase(),
      nonce: Number(nonce),
      to: String(to).toLowerCase(),
      value: quantityIn(value ?? "0x0"),
      data: String(input).toLowerCase(),
    };
  });
