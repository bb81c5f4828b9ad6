import { encodeFunctionData, type Hex, maxUint256, pad, parseEventLogs, zeroAddress } from "viem";
import { Anvil, ETHER, OPERATOR } from "./anvil.ts";
import { own, REAL } from "./artifacts.ts";
import { Wallet } from "./wallet.ts";

export const USD = 10n ** 6n;
const PLENTY = 10n ** 30n;

function squareRoot(square: bigint): bigint {
  let root = square;
  for (let next = (root + 1n) / 2n; next < root; next = (root + square / root) / 2n) root = next;
  return root;
}

async function tokenOn(chain: Anvil, symbol: string, decimals: number): Promise<Hex> {
  const token = await chain.deploy(own("Token"), symbol, decimals);
  await chain.write(token, own("Token"), "mint", [OPERATOR, PLENTY]);
  return token;
}

async function acrossOn(chain: Anvil) {
  const weth = await chain.deploy(REAL.weth);
  await chain.write(weth, REAL.weth, "deposit", [], { value: 5000n * ETHER });
  const logic = await chain.deploy(REAL.spokePool, weth, 3600, 21_600, zeroAddress);
  const initialize = encodeFunctionData({ abi: REAL.spokePool.abi, functionName: "initialize", args: [0, OPERATOR] });
  return { weth, pool: await chain.deploy(REAL.proxy, logic, initialize) };
}

async function uniswapOn(chain: Anvil, weth: Hex, pairs: [token: Hex, amount: bigint][]) {
  const factory = await chain.deploy(REAL.factory);
  const manager = await chain.deploy(REAL.manager, factory, weth, zeroAddress);
  await chain.write(weth, REAL.weth, "approve", [manager, maxUint256]);
  for (const [token, amount] of pairs) {
    await chain.write(token, own("Token"), "approve", [manager, maxUint256]);
    const isFirst = BigInt(token) < BigInt(weth);
    const [token0, token1] = isFirst ? [token, weth] : [weth, token];
    const [amount0, amount1] = isFirst ? [amount, 1000n * ETHER] : [1000n * ETHER, amount];
    const price = squareRoot((amount1 << 192n) / amount0);
    await chain.write(manager, REAL.manager, "createAndInitializePoolIfNecessary", [token0, token1, 3000, price]);
    const position = [token0, token1, 3000, -887_220, 887_220, amount0, amount1, 0, 0, OPERATOR, maxUint256];
    await chain.write(manager, REAL.manager, "mint", [position]);
  }
  const router = await chain.deploy(REAL.router, zeroAddress, factory, manager, weth);
  return { router, quoter: await chain.deploy(REAL.quoter, factory, weth) };
}

/** Two chains joined by Across. The first has Uniswap, where a coin costs 2,000 USD or 2,000 DAI, a vault and Lido. */
export async function openMarket() {
  const [lab, far] = await Promise.all([Anvil.start(31_337), Anvil.start(31_338)]);
  return furnish(lab, far).catch((error) => {
    for (const chain of [lab, far]) chain.stop();
    throw error;
  });
}

async function furnish(lab: Anvil, far: Anvil) {
  const [near, away] = await Promise.all([acrossOn(lab), acrossOn(far)]);
  const [usd, dai, farUsd] = [
    await tokenOn(lab, "USD", 6),
    await tokenOn(lab, "DAI", 18),
    await tokenOn(far, "USD", 18),
  ];
  const { router, quoter } = await uniswapOn(lab, near.weth, [
    [usd, 2_000_000n * USD],
    [dai, 2_000_000n * ETHER],
  ]);
  const [vault, lido] = [await lab.deploy(own("Vault"), usd), await lab.deploy(own("LidoStandIn"))];
  for (const token of [farUsd, away.weth]) await far.write(token, own("Token"), "approve", [away.pool, maxUint256]);

  const resources = {
    far: { id: far.id, rpc: far.url },
    usd: { type: "token", chain: "lab", address: usd, symbol: "USD", decimals: 6 },
    dai: { type: "token", chain: "lab", address: dai },
    weth: { type: "token", chain: "lab", address: near.weth },
    far_usd: { type: "token", chain: "far", address: farUsd, symbol: "USD" },
    uniswap: { type: "uniswap-v3", chain: "lab", router, quoter, wrapped: near.weth },
    near_pool: { type: "across", chain: "lab", spoke_pool: near.pool, wrapped: near.weth },
    far_pool: { type: "across", chain: "far", spoke_pool: away.pool, wrapped: away.weth },
    vault: { type: "erc4626", chain: "lab", address: vault },
    steth: { type: "lido", chain: "lab", address: lido },
  };

  /** It also holds 1,000 USD and 1,000 DAI. */
  async function newWallet(): Promise<Wallet> {
    const wallet = await Wallet.on(lab, resources);
    await lab.write(usd, own("Token"), "mint", [wallet.address, 1000n * USD]);
    await lab.write(dai, own("Token"), "mint", [wallet.address, 1000n * ETHER]);
    await lab.rpc("anvil_impersonateAccount", wallet.address);
    return wallet;
  }

  async function depositsBy(depositor: Hex): Promise<Record<string, unknown>[]> {
    const topics = [null, null, null, pad(depositor)];
    const logs = await lab.rpc("eth_getLogs", { address: near.pool, fromBlock: "0x0", topics });
    return parseEventLogs({ abi: REAL.spokePool.abi, logs }).map(({ args }) => ({ ...args }));
  }

  /** The test is the relayer. */
  const fill = (deposit: object) =>
    far.write(away.pool, REAL.spokePool, "fillRelay", [{ ...deposit, originChainId: lab.id }, lab.id, pad(OPERATOR)]);

  return { lab, far, usd, dai, weth: near.weth, farUsd, router, vault, lido, resources, newWallet, depositsBy, fill };
}
