import type { CallOrder, Hex, TransferOrder } from "../../model/chain-order.ts";
import type { PlainDict } from "../../value/value.ts";
import { Asset } from "./asset.ts";
import { callOf, eventsIn, resultOf } from "./coding.ts";
import { type Move, type Payer, requireTrue } from "./payer.ts";

export function moveOf(asset: Asset, units: bigint, to: Hex): Move<null> {
  if (!asset.contract) return { call: { to, value: units }, accept: () => null };
  return { call: asset.contract.call("transfer", [to, units]), spends: { asset, units }, accept: requireTrue };
}

export async function transfer({ token, value, to }: TransferOrder, payer: Payer): Promise<PlainDict> {
  const asset = await Asset.of(payer.node, token);
  const units = asset.units(value);
  const { receipt } = await payer.leg("transfer", async () => moveOf(asset, units, to));
  return { ...payer.outputs(receipt), to, token: asset.symbol, value: asset.whole(units) };
}

const TOKEN_MOVES = new Set(["transfer", "transferFrom", "approve"]);

export async function callContract(order: CallOrder, payer: Payer): Promise<PlainDict> {
  const { name, outputs } = order.function;
  function accept(returned: Hex): Hex {
    resultOf(order.function, returned);
    if (TOKEN_MOVES.has(name) && outputs.every(({ type }) => type === "bool")) requireTrue(returned);
    return returned;
  }
  const { receipt, memo } = await payer.leg("call", async () => ({ call: callOf(order), accept }));
  return {
    ...payer.outputs(receipt),
    result: resultOf(order.function, memo),
    events: eventsIn(receipt.logs, order.abi),
  };
}
