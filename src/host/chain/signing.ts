import { parseTransaction } from "viem";
import { signTransaction } from "viem/accounts";
import type { Hex } from "../../model/chain-order.ts";
import type { Signed, Transaction } from "../../model/host/ledger.ts";
import { Failure } from "../../source/errors.ts";
import { fromBaseUnits, GWEI_DECIMALS } from "../../stdlib/keyless/chain/amounts.ts";
import { keccak256 } from "../../stdlib/keyless/chain/keys.ts";
import type { Node } from "./node.ts";

export interface Fees {
  /** The most that a unit of gas may cost. */
  readonly max: bigint;
  /** Undefined on a chain that prices gas the old way. */
  readonly tip: bigint | undefined;
}

export interface Unsigned {
  readonly chainId: number;
  readonly nonce: number;
  readonly to: Hex;
  readonly data: Hex;
  readonly value: bigint;
  readonly gas: bigint;
  readonly fees: Fees;
}

export const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);

const gweiText = (wei: bigint): string => `${String(fromBaseUnits(wei, GWEI_DECIMALS))} gwei`;

/** It leaves room for the base fee to double, as far as the chain's limit allows. */
export async function feesNow(node: Node, baseFee: bigint | undefined): Promise<Fees> {
  const { maxFee: limit, name } = node.endpoint;
  const tip = baseFee === undefined ? undefined : await node.tip(baseFee);
  const price = tip === undefined ? await node.gasPrice() : (baseFee ?? 0n) + tip;
  if (limit !== undefined && price > limit)
    throw new Failure(`gas on \`${name}\` costs ${gweiText(price)}, above the \`max_fee_gwei\` of ${gweiText(limit)}`);
  const max = price + (baseFee ?? 0n);
  return { max: limit !== undefined && max > limit ? limit : max, tip };
}

export async function sign({ fees, ...fields }: Unsigned, privateKey: Hex): Promise<Signed> {
  const pricing =
    fees.tip === undefined
      ? ({ type: "legacy", gasPrice: fees.max } as const)
      : ({ type: "eip1559", maxFeePerGas: fees.max, maxPriorityFeePerGas: fees.tip } as const);
  const raw = await signTransaction({ privateKey, transaction: { ...fields, ...pricing } });
  return { raw, hash: keccak256(Buffer.from(raw.slice(2), "hex")) };
}

/** What its latest version says. */
export function contentOf({ chainId, nonce, versions }: Transaction): Unsigned {
  const { to, data = "0x", value = 0n, gas = 0n, ...pricing } = parseTransaction(versions[0].raw);
  const max = pricing.maxFeePerGas ?? pricing.gasPrice ?? 0n;
  const tip = pricing.type === "legacy" ? undefined : (pricing.maxPriorityFeePerGas ?? 0n);
  return { chainId, nonce, to: to ?? "0x", data, value, gas, fees: { max, tip } };
}

/** Nodes take a replacement only if it pays a tenth more. */
const outbid = (fee: bigint): bigint => fee + fee / 8n + 1n;

/** The same transaction at a higher fee. Undefined unless the price of gas has passed what it offers. */
export async function repriced(node: Node, transaction: Transaction): Promise<Unsigned | undefined> {
  const content = contentOf(transaction);
  const { baseFee } = await node.block();
  if (content.fees.max >= (baseFee ?? (await node.gasPrice()))) return undefined;
  const now = await feesNow(node, baseFee);
  const max = larger(now.max, outbid(content.fees.max));
  if (max > (node.endpoint.maxFee ?? max)) return undefined;
  if ((await node.balance(transaction.from)) < content.value + content.gas * max) return undefined;
  return {
    ...content,
    fees: { max, tip: now.tip === undefined ? undefined : larger(now.tip, outbid(content.fees.tip ?? 0n)) },
  };
}
