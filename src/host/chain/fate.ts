import type { Hex } from "../../model/chain-order.ts";
import type { Leg } from "../../model/host/ledger.ts";
import type { Receipt } from "./answers.ts";
import type { Node } from "./node.ts";
import { Refusal } from "./rpc.ts";
import { contentOf } from "./signing.ts";

/** What has become of a transaction. Only a confirmed receipt proves anything; what a node says in words never does. */
export type Proof =
  | { readonly kind: "confirmed"; readonly receipt: Receipt }
  | { readonly kind: "replaced"; readonly by: Hex };

type Fate =
  | Proof
  /** In a block, with too few after it. */
  | { readonly kind: "mined" }
  | { readonly kind: "absent" };

export async function fateOf(node: Node, leg: Leg): Promise<Fate> {
  const lastConfirmed = (await node.height()) - leg.confirmations + 1;
  for (const { hash } of leg.versions) {
    const receipt = await node.receipt(hash);
    if (receipt)
      return (await isConfirmed(node, receipt, lastConfirmed)) ? { kind: "confirmed", receipt } : { kind: "mined" };
  }
  if (lastConfirmed < 0 || (await node.count(leg.from, lastConfirmed)) <= leg.nonce) return { kind: "absent" };

  const block = await blockThatUsedNonce(node, leg, lastConfirmed);
  const taker = (await node.transactionsOf(block)).find(
    ({ from, nonce }) => from === leg.from.toLowerCase() && nonce === leg.nonce,
  );
  const receipt = taker && (await node.receipt(taker.hash));
  if (!receipt || !(await isConfirmed(node, receipt, lastConfirmed))) return { kind: "absent" };
  // A wallet that speeds a transaction up signs the same call again. That is the payment, under another hash.
  const { to, data, value } = contentOf(leg);
  const isSame = taker.to === to.toLowerCase() && taker.data === data && taker.value === value;
  return isSame ? { kind: "confirmed", receipt } : { kind: "replaced", by: taker.hash };
}

/** After a reorganisation a node may still hand out a receipt from the block that was lost. */
const isConfirmed = async (node: Node, receipt: Receipt, lastConfirmed: number): Promise<boolean> =>
  receipt.blockNumber <= lastConfirmed && (await node.findBlock(receipt.blockNumber))?.hash === receipt.blockHash;

/** A reorganisation may have put the other transaction in a block from before this one was signed. */
const LOOK_BACK = 64;

/** A guess is harmless, as the caller then looks into the block. */
async function blockThatUsedNonce(node: Node, { from, nonce, signedAt }: Leg, last: number): Promise<number> {
  let [low, high] = [Math.max(Math.min(signedAt, last) - LOOK_BACK, 0), last];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    // A node keeps the state of recent blocks only.
    const count = await node.count(from, middle).catch((error: unknown) => {
      if (error instanceof Refusal) return 0;
      throw error;
    });
    if (count > nonce) high = middle;
    else low = middle + 1;
  }
  return high;
}
