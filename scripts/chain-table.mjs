// Writes the table of built-in chains. Every address in it comes from one of these packages, and none is typed.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { build } from "rolldown";
import { getAddress } from "viem";
import * as chains from "viem/chains";
import { usdc } from "viem/tokens";
import { unpacked } from "./packed.mjs";

const ROOT = path.resolve(import.meta.dirname, "..");
const TABLE = path.join(ROOT, "src/stdlib/keyless/chain/table.ts");

const CHAINS = {
  ethereum: chains.mainnet,
  optimism: chains.optimism,
  arbitrum: chains.arbitrum,
  base: chains.base,
  polygon: chains.polygon,
  bsc: chains.bsc,
  avalanche: chains.avalanche,
  "ethereum-sepolia": chains.sepolia,
  "optimism-sepolia": chains.optimismSepolia,
  "arbitrum-sepolia": chains.arbitrumSepolia,
  "base-sepolia": chains.baseSepolia,
  "polygon-amoy": chains.polygonAmoy,
};

/** The packages come without their dependencies, of which their tables need only this much. */
const STAND_INS = {
  tslib: "exports.__importDefault = (module) => ({ default: module })",
  "tiny-invariant": "module.exports = () => {}",
  "@ethersproject/bignumber": "",
  "@ethersproject/address": "exports.getAddress = (address) => address",
};

const standIns = {
  name: "stand-ins",
  resolveId: (name) => (name in STAND_INS ? name : undefined),
  load: (name) => STAND_INS[name],
};

async function exportsOf(spec, file) {
  const { output } = await build({
    input: path.join(unpacked(spec), file),
    platform: "node",
    write: false,
    plugins: [standIns],
  });
  const module = await import(`data:text/javascript;base64,${Buffer.from(output[0].code).toString("base64")}`);
  return module.default ?? module;
}

const UNISWAP = "@uniswap/sdk-core@7.22.0";
const uniswap = await exportsOf(UNISWAP, "dist/cjs/src/addresses.js");
const { WETH9 } = await exportsOf(UNISWAP, "dist/cjs/src/entities/weth9.js");
const { TOKEN_SYMBOLS_MAP } = await exportsOf("@across-protocol/constants@3.1.127", "dist/cjs/tokens.js");
const deployed = await exportsOf("@across-protocol/contracts@5.0.27", "dist/broadcast/deployed-addresses.json");
const across = await exportsOf("@across-protocol/app-sdk@0.4.4", "dist/constants/index.js");
const lido = await exportsOf("@lidofinance/lido-ethereum-sdk@4.9.0", "dist/esm/common/constants.js");

const checked = (address) => (address ? getAddress(address) : undefined);

function tokensOf(id) {
  const onEthereum = id === chains.mainnet.id ? ["USDT", "DAI", "WBTC"].map((each) => TOKEN_SYMBOLS_MAP[each]) : [];
  const listed = [usdc, ...onEthereum].map(({ symbol, decimals, addresses }) => ({
    symbol,
    decimals,
    address: addresses[id],
  }));
  return [...listed, WETH9[id]]
    .filter((token) => token?.address)
    .map(({ symbol, decimals, address }) => ({ symbol, decimals, address: checked(address) }));
}

const table = Object.entries(CHAINS).map(([name, { id, testnet, nativeCurrency, rpcUrls }]) => ({
  name,
  id,
  network: testnet ? "testnet" : "mainnet",
  symbol: nativeCurrency.symbol,
  publicRpc: rpcUrls.default.http[0],
  tokens: tokensOf(id),
  wrapped: checked(WETH9[id]?.address),
  router: checked(uniswap.SWAP_ROUTER_02_ADDRESSES(id)),
  quoter: checked(uniswap.CHAIN_TO_ADDRESSES_MAP[id]?.quoterAddress),
  spokePool: checked(deployed.chains[id]?.contracts.SpokePool?.address),
  acrossApi: testnet ? across.TESTNET_API_URL : across.MAINNET_API_URL,
  lidoLocator: name.startsWith("ethereum") ? checked(lido.LIDO_LOCATOR_BY_CHAIN[id]) : undefined,
}));

const text = `// Written by scripts/chain-table.mjs. Do not edit.
import type { BuiltInChain } from "./built-in.ts";

export const TABLE: readonly BuiltInChain[] = ${JSON.stringify(table)};
`;
fs.writeFileSync(TABLE, text);
execFileSync(path.join(ROOT, "node_modules/.bin/oxfmt"), [TABLE]);
