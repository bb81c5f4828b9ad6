import { parseAbi } from "abitype";
import { encodePacked } from "viem";
import { type Exchange, type Hex, type SwapOrder, type Uniswap, WHOLE } from "../../model/chain-order.ts";
import { Failure } from "../../source/errors.ts";
import { percentText, shortfall } from "../../stdlib/keyless/chain/amounts.ts";
import type { PlainDict } from "../../value/value.ts";
import { Asset, erc20At, receivedBy } from "./asset.ts";
import { Contract } from "./contract.ts";
import type { Node } from "./node.ts";
import type { Move, Payer, PricedReceipt } from "./payer.ts";
import { Reverted } from "./reverts.ts";
import { larger } from "./signing.ts";
import { moveOf } from "./transfer.ts";

/** Both generations of the quoter answer this, and the amount is the first word of either answer. */
const QUOTER = parseAbi(["function quoteExactInput(bytes path, uint256 amountIn) returns (uint256)"]);

const ROUTER = parseAbi([
  "function exactInput((bytes path, address recipient, uint256 amountIn, uint256 amountOutMinimum)) payable returns (uint256)",
  "function unwrapWETH9(uint256 minimum, address recipient) payable",
  "function multicall(uint256 deadline, bytes[] calls) payable returns (bytes[])",
]);

const WRAPPED = parseAbi(["function deposit() payable", "function withdraw(uint256 amount)"]);

const FEE_TIERS = [100, 500, 3000, 10_000];

/** As a recipient, the router reads this as itself. */
const THE_ROUTER: Hex = "0x0000000000000000000000000000000000000002";

export interface Trade {
  readonly sold: Asset;
  readonly units: bigint;
  readonly bought: Asset;
  readonly exchange: Exchange;
  readonly from: Hex;
  readonly to: Hex;
}

interface Route {
  readonly path: Hex;
  readonly yields: bigint;
}

export async function swap(order: SwapOrder, payer: Payer): Promise<PlainDict> {
  const { from, to, exchange } = order;
  const [sold, bought] = [await Asset.of(payer.node, order.token), await Asset.of(payer.node, exchange.toToken)];
  const units = sold.units(order.value);
  const { receipt, received } = await trade({ sold, units, bought, exchange, from, to }, payer, false);
  return { ...payer.outputs(receipt), to, amount_in: sold.whole(units), amount_out: bought.whole(received) };
}

/** With `more`, the step has another transaction to send. */
export async function trade(
  terms: Trade,
  payer: Payer,
  more: boolean,
): Promise<{ receipt: PricedReceipt; received: bigint }> {
  const { bought, units, exchange, from, to } = terms;
  const { uniswap } = exchange;
  if (uniswap) {
    const { receipt } = await payer.leg("swap", () => routerMove(terms, uniswap, payer.node), { more });
    const token = bought.contract ?? erc20At(payer.node, uniswap.wrapped);
    return { receipt, received: receivedBy(bought.contract ? to : uniswap.router, token, receipt.logs) };
  }
  const { receipt } = await payer.leg("swap", async () => wrappingMove(terms, payer.node), {
    more: more || to !== from,
  });
  // A wrapped token pays only its caller.
  if (to !== from) await payer.leg("transfer", async () => moveOf(bought, units, to), { more });
  return { receipt, received: units };
}

function requireMinimum({ bought, exchange }: Trade, yields: bigint): bigint {
  const minimum = exchange.minOut === undefined ? 0n : bought.units(exchange.minOut);
  if (yields >= minimum) return minimum;
  throw new Failure(`the swap yields ${bought.text(yields)}, less than the \`min_out\` of ${bought.text(minimum)}`);
}

function wrappingMove(terms: Trade, node: Node): Move<null> {
  const { sold, bought, units } = terms;
  requireMinimum(terms, units);
  const wrapped = new Contract(node, (sold.contract ?? bought.contract)?.address ?? "0x", WRAPPED);
  const call = sold.contract ? wrapped.call("withdraw", [units]) : wrapped.call("deposit", [], units);
  return { call, spends: { asset: sold, units }, accept: () => null };
}

async function routerMove(terms: Trade, uniswap: Uniswap, node: Node): Promise<Move<null>> {
  const { sold, bought, units, exchange, to } = terms;
  // It reads the address before its own as the sender.
  if (BigInt(to) <= BigInt(THE_ROUTER))
    throw new Failure(`the router cannot pay ${to}, which has another meaning to it`);
  const { path, yields } = await checkedRoute(terms, uniswap, node);
  const minimum = larger((yields * (WHOLE - exchange.slippage)) / WHOLE, requireMinimum(terms, yields));
  const router = new Contract(node, uniswap.router, ROUTER);
  const recipient = bought.contract ? to : THE_ROUTER;
  const calls = [router.call("exactInput", [{ path, recipient, amountIn: units, amountOutMinimum: minimum }]).data];
  if (!bought.contract) calls.push(router.call("unwrapWETH9", [minimum, to]).data);
  const deadline = BigInt((await node.block()).timestamp + exchange.deadline);
  return {
    call: router.call("multicall", [deadline, calls], sold.contract ? 0n : units),
    spends: { asset: sold, units, through: router.address },
    accept: () => null,
  };
}

async function checkedRoute({ sold, bought, units, exchange }: Trade, uniswap: Uniswap, node: Node): Promise<Route> {
  const { wrapped } = uniswap;
  const quoter = new Contract(node, uniswap.quoter, QUOTER);
  const quote = (path: Hex, amount: bigint): Promise<bigint> =>
    quoter.read("quoteExactInput", [path, amount]).catch((error: unknown) => {
      // There is no such pool.
      if (error instanceof Reverted) return 0n;
      throw error;
    });
  const best = (routes: Route[]): Route => routes.reduce((a, b) => (b.yields > a.yields ? b : a));
  async function extend(start: Hex, token: Hex): Promise<Route> {
    const paths = FEE_TIERS.map((fee) => encodePacked(["bytes", "uint24", "address"], [start, fee, token]));
    return best(await Promise.all(paths.map(async (path) => ({ path, yields: await quote(path, units) }))));
  }

  const [input, output] = [sold.contract?.address ?? wrapped, bought.contract?.address ?? wrapped];
  const routes = [await extend(input, output)];
  // The best route of two hops begins with the best first hop.
  const firstHop = input === wrapped || output === wrapped ? undefined : await extend(input, wrapped);
  if (firstHop?.yields) routes.push(await extend(firstHop.path, output));
  const route = best(routes);
  if (route.yields === 0n) throw new Failure(`no Uniswap pool gives any ${bought.symbol} for ${sold.text(units)}`);

  const sample = units / 1000n;
  const sampleYields = sample > 0n ? await quote(route.path, sample) : 0n;
  const impact = sampleYields > 0n ? shortfall(route.yields * sample, sampleYields * units) : 0n;
  if (impact <= exchange.maxPriceImpact) return route;
  throw new Failure(
    `the swap's price impact is ${percentText(impact)}, above the \`max_price_impact\` of ${percentText(exchange.maxPriceImpact)}`,
  );
}
