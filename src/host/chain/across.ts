import type { BridgeOrder, Hex, Token } from "../../model/chain-order.ts";
import type { Http } from "../../model/host/http.ts";
import { Failure } from "../../source/errors.ts";
import { ZERO_ADDRESS } from "../../stdlib/keyless/chain/addresses.ts";
import { percentText, shortfall } from "../../stdlib/keyless/chain/amounts.ts";
import { sameText } from "../../stdlib/keyless/chain/chains.ts";
import { intOf } from "../../value/number.ts";
import type { PlainDict } from "../../value/value.ts";
import { fetchQuote, type Quote } from "./across-quote.ts";
import { Asset } from "./asset.ts";
import { Denomination } from "./denomination.ts";
import { Node } from "./node.ts";
import type { Move, Payer } from "./payer.ts";
import { awaitFill, findFill, spokePoolAt, word } from "./spoke-pool.ts";
import { trade } from "./uniswap.ts";

const SECONDS_TO_FILL = 3600;
const INTEGRATOR_MARK = "1dc0de";

interface Crossing {
  readonly order: BridgeOrder;
  readonly input: Asset;
  readonly units: bigint;
  readonly output: Denomination;
}

export async function bridge(order: BridgeOrder, payer: Payer, http: Http): Promise<PlainDict> {
  const { node, sending } = payer;
  const { from, to, exchange, origin, destination } = order;
  const far = order.asksDestination
    ? await Node.connect(http, sending.endpointOf(order.toChain), sending.signal)
    : undefined;
  await node.requireCode(origin.spokePool);
  await far?.requireCode(destination.spokePool);
  const sold = await Asset.of(node, order.token);
  const output = far ? await Asset.of(far, order.toToken) : describedBy(order.toToken);
  const input = exchange ? await Asset.of(node, exchange.toToken) : sold;
  if (!sameText(input.symbol, output.symbol)) {
    throw new Failure(
      `${input.symbol} on \`${order.chain.name}\` is not the same asset as ${output.symbol} on \`${order.toChain.name}\``,
      {
        hint: "declare the tokens as resources, each with its `symbol`",
      },
    );
  }
  const paid = sold.units(order.value);
  const swapped =
    exchange && (await trade({ sold, units: paid, bought: input, exchange, from, to: from }, payer, true));
  const crossing = { order, input, units: swapped?.received ?? paid, output };
  const { receipt, memo: since } = await payer.leg("deposit", async () =>
    depositMove(crossing, (await far?.height()) ?? 0, payer, http),
  );

  const [deposit] = spokePoolAt(node, origin.spokePool).events("FundsDeposited", receipt.logs);
  if (!deposit) throw new Failure(`the transaction ${receipt.hash} succeeded, but the SpokePool logged no deposit`);
  const relay = { ...deposit, originChainId: BigInt(order.chain.id) };
  const waits = far && order.waits;
  if (waits) await awaitFill(far, destination.spokePool, relay, sending.signal);
  return {
    ...payer.outputs(receipt),
    to,
    amount_in: sold.whole(paid),
    amount_out: output.whole(deposit.outputAmount),
    deposit_id: intOf(deposit.depositId),
    status: waits ? "filled" : "pending",
    fill_tx_hash: waits ? await findFill(far, destination.spokePool, relay, since) : null,
  };
}

function describedBy({ symbol, decimals }: Token): Denomination {
  if (symbol === undefined || decimals === undefined) throw new TypeError("only a node can describe this token");
  return new Denomination(symbol, decimals);
}

/** Its memo is the destination's height, before which no fill can be. */
async function depositMove(
  crossing: Crossing,
  since: number,
  { node, sending }: Payer,
  http: Http,
): Promise<Move<number>> {
  const { order, input, units } = crossing;
  const api = sending.acrossApiOf(order.chain);
  const quote =
    order.fee === undefined
      ? await fetchQuote(order, units, api, http, sending.signal)
      : ownQuote(crossing, input.units(order.fee), (await node.block()).timestamp);
  requireFair(crossing, quote);
  const pool = spokePoolAt(node, order.origin.spokePool);
  const call = pool.call(
    "deposit",
    [
      word(order.refundTo),
      word(order.to),
      word(order.origin.asset),
      word(order.destination.asset),
      units,
      quote.outputAmount,
      BigInt(order.toChain.id),
      word(quote.exclusiveRelayer),
      quote.timestamp,
      quote.fillDeadline,
      quote.exclusivityDeadline,
      "0x",
    ],
    input.contract ? 0n : units,
  );
  const data: Hex = api.integratorId ? `${call.data}${INTEGRATOR_MARK}${api.integratorId.slice(2)}` : call.data;
  return { call: { ...call, data }, spends: { asset: input, units, through: pool.address }, accept: () => since };
}

const oneOf = ({ decimals }: Denomination): bigint => 10n ** BigInt(decimals);

function ownQuote({ order, input, units, output }: Crossing, fee: bigint, timestamp: number): Quote {
  if (fee >= units) throw new Failure(`the fee of ${input.text(fee)} leaves nothing of ${input.text(units)}`);
  const rest = units - fee;
  // Nobody chose the last digits of what a swap yields, so they may go to the relayer.
  const outputAmount = order.exchange ? (rest * oneOf(output)) / oneOf(input) : output.units(String(input.whole(rest)));
  const fillDeadline = timestamp + SECONDS_TO_FILL;
  return { outputAmount, timestamp, fillDeadline, exclusiveRelayer: ZERO_ADDRESS, exclusivityDeadline: 0 };
}

function requireFair({ order, input, units, output }: Crossing, { outputAmount }: Quote): void {
  const terms = `${output.text(outputAmount)} would arrive for ${input.text(units)}`;
  const fee = shortfall(outputAmount * oneOf(input), units * oneOf(output));
  if (fee > order.maxFee || outputAmount === 0n)
    throw new Failure(`${terms}: a fee of ${percentText(fee)}, above the \`max_fee\` of ${percentText(order.maxFee)}`);
  if (order.minOut !== undefined && outputAmount < output.units(order.minOut))
    throw new Failure(`${terms}, less than the \`min_out\` of ${order.minOut}`);
}
