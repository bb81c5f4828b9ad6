import { hash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Abi, Hex } from "viem";
import { unpacked } from "../../scripts/packed.mjs";
import { ROOT } from "../support/sandbox.ts";

export interface Artifact {
  abi: Abi;
  bytecode: Hex;
}

const require = createRequire(import.meta.url);

function published(spec: string, folder: string, name: string): Artifact {
  const { abi, bytecode } = require(path.join(unpacked(spec), folder, `${name}.sol`, `${name}.json`));
  return { abi, bytecode: bytecode.object ?? bytecode };
}

const across = (name: string) => published("@across-protocol/contracts@5.0.27", "dist/evm/artifacts", name);
const ROUTERS = "@uniswap/swap-router-contracts@1.3.1";

/** The real contracts. Their licences are not ours, so they are fetched and never committed. */
export const REAL = {
  weth: across("WETH9"),
  spokePool: across("Ethereum_SpokePool"),
  proxy: across("ERC1967Proxy"),
  factory: published("@uniswap/v3-core@1.0.1", "artifacts/contracts", "UniswapV3Factory"),
  manager: published("@uniswap/v3-periphery@1.4.4", "artifacts/contracts", "NonfungiblePositionManager"),
  router: published(ROUTERS, "artifacts/contracts", "SwapRouter02"),
  quoter: published(ROUTERS, "artifacts/contracts/lens", "QuoterV2"),
};

function compile(content: string): string {
  const input = {
    language: "Solidity",
    sources: { "Rig.sol": { content } },
    settings: { evmVersion: "cancun", outputSelection: { "Rig.sol": { "*": ["abi", "evm.bytecode.object"] } } },
  };
  const read = (file: string) => ({ contents: fs.readFileSync(path.join(ROOT, "node_modules", file), "utf8") });
  const { contracts, errors } = JSON.parse(require("solc").compile(JSON.stringify(input), { import: read }));
  if (!contracts) throw new Error(JSON.stringify(errors));
  return JSON.stringify(contracts["Rig.sol"]);
}

const source = fs.readFileSync(path.join(import.meta.dirname, "Rig.sol"), "utf8");
const cached = path.join(ROOT, "node_modules/.cache/wflow", `rig-${hash("sha256", source)}.json`);
if (!fs.existsSync(cached)) {
  fs.writeFileSync(`${cached}.${process.pid}`, compile(source));
  fs.renameSync(`${cached}.${process.pid}`, cached);
}

export function own(name: "Token" | "Naysayer" | "Vault" | "LidoStandIn" | "Till"): Artifact {
  const { abi, evm } = require(cached)[name];
  return { abi, bytecode: `0x${evm.bytecode.object}` };
}
