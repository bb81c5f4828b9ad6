import { parseAbi } from "abitype";
import type { Hex, Pool, RedeemOrder, StakeOrder } from "../../model/chain-order.ts";
import { Failure } from "../../source/errors.ts";
import { listNames } from "../../source/wording.ts";
import { ZERO_ADDRESS } from "../../stdlib/keyless/chain/addresses.ts";
import { after } from "../../stdlib/keyless/chain/amounts.ts";
import { utcText } from "../../stdlib/keyless/time.ts";
import { intOf } from "../../value/number.ts";
import type { PlainDict } from "../../value/value.ts";
import type { Receipt } from "./answers.ts";
import { Asset } from "./asset.ts";
import { Contract } from "./contract.ts";
import type { Node } from "./node.ts";
import type { Move, Payer } from "./payer.ts";

const VAULT = parseAbi([
  "function asset() view returns (address)",
  "function deposit(uint256 assets, address receiver) returns (uint256)",
  "function redeem(uint256 shares, address receiver, address owner) returns (uint256)",
  "event Deposit(address indexed sender, address indexed owner, uint256 assets, uint256 shares)",
  "event Withdraw(address indexed sender, address indexed receiver, address indexed owner, uint256 assets, uint256 shares)",
]);

const LIDO = parseAbi([
  "function submit(address referral) payable returns (uint256)",
  "event TransferShares(address indexed from, address indexed to, uint256 shares)",
]);

const LIDO_LOCATOR = parseAbi(["function lido() view returns (address)"]);

export async function stake(order: StakeOrder, payer: Payer): Promise<PlainDict> {
  const { node, sending } = payer;
  const { chain, from, confirmations, duration } = order;
  const asset = await Asset.of(node, order.token);
  const units = asset.units(order.value);
  const { receipt, memo: pool } = await payer.leg("deposit", async () =>
    depositMove(await poolFor(asset, order.pools, node), asset, units, from, node),
  );
  const shares = sharesIn(receipt, pool, from, node);
  const unlockAt = duration && after((await node.block(receipt.blockNumber)).timestamp * 1000, duration);
  if (unlockAt !== undefined && pool.kind === "erc4626")
    await sending.redeemAt(unlockAt, { kind: "redeem", chain, from, confirmations, vault: pool.address, shares });
  return {
    ...payer.outputs(receipt),
    protocol: pool.name,
    value: asset.whole(units),
    shares: intOf(shares),
    unlock_at: unlockAt === undefined ? null : utcText(unlockAt),
  };
}

async function poolFor(asset: Asset, pools: readonly Pool[], node: Node): Promise<Pool> {
  const takers: Pool[] = [];
  for (const pool of pools) {
    const { kind, address } = pool;
    if (kind === "lido-locator")
      return { ...pool, kind: "lido", address: await new Contract(node, address, LIDO_LOCATOR).read("lido", []) };
    if (kind === "lido" || (await new Contract(node, address, VAULT).read("asset", [])) === asset.contract?.address)
      takers.push(pool);
  }
  if (takers[0] && takers.length === 1) return takers[0];
  const namesOf = (some: readonly Pool[]): string[] => some.map(({ name }) => name);
  if (takers.length === 0) throw new Failure(`${asset.symbol} is not the asset of ${listNames(namesOf(pools), "or")}`);
  throw new Failure(`${listNames(namesOf(takers), "and")} all take ${asset.symbol}`, { hint: "give `protocol`" });
}

function depositMove(pool: Pool, asset: Asset, units: bigint, from: Hex, node: Node): Move<Pool> {
  const [vault, lido] = [new Contract(node, pool.address, VAULT), new Contract(node, pool.address, LIDO)];
  const isVault = pool.kind === "erc4626";
  return {
    call: isVault ? vault.call("deposit", [units, from]) : lido.call("submit", [ZERO_ADDRESS], units),
    spends: { asset, units, through: pool.address },
    accept(returned) {
      if ((isVault ? vault.result("deposit", returned) : lido.result("submit", returned)) > 0n) return pool;
      throw new Failure(`\`${pool.name}\` would give no shares for ${asset.text(units)}`);
    },
  };
}

function sharesIn({ hash, logs }: Receipt, { kind, address, name }: Pool, from: Hex, node: Node): bigint {
  const minted =
    kind === "erc4626"
      ? new Contract(node, address, VAULT).events("Deposit", logs).findLast(({ owner }) => owner === from)
      : new Contract(node, address, LIDO).events("TransferShares", logs).findLast(({ to }) => to === from);
  if (minted) return minted.shares;
  throw new Failure(`the transaction ${hash} succeeded, but \`${name}\` logged no shares`);
}

export async function redeem({ vault: address, shares, from }: RedeemOrder, payer: Payer): Promise<PlainDict> {
  const vault = new Contract(payer.node, address, VAULT);
  const asset = await Asset.of(payer.node, {
    address: await vault.read("asset", []),
    symbol: undefined,
    decimals: undefined,
  });
  const call = vault.call("redeem", [shares, from, from]);
  const { receipt } = await payer.leg("redeem", async () => ({ call, accept: () => null }));
  const paidOut = vault.events("Withdraw", receipt.logs).findLast(({ owner }) => owner === from);
  return { ...payer.outputs(receipt), shares: intOf(shares), value: paidOut ? asset.whole(paidOut.assets) : null };
}
