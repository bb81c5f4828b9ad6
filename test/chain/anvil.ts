import { type ChildProcess, spawn } from "node:child_process";
import path from "node:path";
import { createInterface } from "node:readline";
import { encodeDeployData, encodeFunctionData, getAddress, type Hex, toHex } from "viem";
import { onTestFinished } from "vitest";
import { eventually, ROOT } from "../support/sandbox.ts";
import { type Artifact, own } from "./artifacts.ts";

const PLATFORM = `${process.platform}-${process.arch === "x64" ? "amd64" : process.arch}`;
const ANVIL = path.join(ROOT, `node_modules/@foundry-rs/anvil-${PLATFORM}/bin/anvil`);

/** The first account of the public test mnemonic, for which anvil itself signs. */
export const OPERATOR: Hex = "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266";

export const ETHER = 10n ** 18n;

const AMPLE_GAS = 12_000_000;

/** A local chain on a free loopback port. */
export class Anvil {
  readonly id: number;
  readonly url: string;
  readonly #child: ChildProcess;

  private constructor(id: number, url: string, child: ChildProcess) {
    this.id = id;
    this.url = url;
    this.#child = child;
  }

  static async start(id = 31_337, ...flags: string[]): Promise<Anvil> {
    const args = ["--host", "127.0.0.1", "--port", "0", "--chain-id", String(id), ...flags];
    const child = spawn(ANVIL, args, { stdio: ["ignore", "pipe", "inherit"] });
    for await (const line of createInterface(child.stdout)) {
      const [, address] = /^Listening on (\S+)/.exec(line) ?? [];
      if (!address) continue;
      setImmediate(() => child.stdout.resume());
      return new Anvil(id, `http://${address}`, child);
    }
    throw new Error("anvil did not start");
  }

  static async forThisTest(...flags: string[]): Promise<Anvil> {
    const chain = await Anvil.start(31_337, ...flags);
    onTestFinished(() => chain.stop());
    return chain;
  }

  stop(): void {
    this.#child.kill();
  }

  async answer(request: string | Buffer): Promise<string> {
    const headers = { "content-type": "application/json" };
    return (await fetch(this.url, { method: "POST", headers, body: String(request) })).text();
  }

  async rpc(method: string, ...params: unknown[]) {
    const { result, error } = JSON.parse(await this.answer(JSON.stringify({ jsonrpc: "2.0", id: 1, method, params })));
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  async transact(transaction: { from?: Hex; to?: Hex; data?: Hex; value?: bigint }) {
    // An estimate falls short when a second passes before the block, as a Uniswap pool then writes to its oracle.
    const gas = transaction.from === undefined ? toHex(AMPLE_GAS) : undefined;
    const request = { from: OPERATOR, gas, ...transaction, value: toHex(transaction.value ?? 0n) };
    const hash = await this.rpc("eth_sendTransaction", request);
    const receipt = await eventually(() => this.rpc("eth_getTransactionReceipt", hash));
    if (receipt.status !== "0x1") throw new Error(`a transaction to ${transaction.to} reverted`);
    return receipt;
  }

  async deploy({ abi, bytecode }: Artifact, ...args: unknown[]): Promise<Hex> {
    return getAddress((await this.transact({ data: encodeDeployData({ abi, bytecode, args }) })).contractAddress);
  }

  write(to: Hex, { abi }: Artifact, functionName: string, args: unknown[], more: { from?: Hex; value?: bigint } = {}) {
    return this.transact({ to, data: encodeFunctionData({ abi, functionName, args }), ...more });
  }

  async #number(to: Hex, functionName: string, ...args: Hex[]): Promise<bigint> {
    const data = encodeFunctionData({ abi: own("Token").abi, functionName, args });
    return BigInt(await this.rpc("eth_call", { to, data }, "latest"));
  }

  async balance(holder: Hex, token?: Hex): Promise<bigint> {
    return token
      ? this.#number(token, "balanceOf", holder)
      : BigInt(await this.rpc("eth_getBalance", holder, "latest"));
  }

  allowance(token: Hex, holder: Hex, spender: Hex): Promise<bigint> {
    return this.#number(token, "allowance", holder, spender);
  }

  async sentBy(address: Hex): Promise<number> {
    return Number(await this.rpc("eth_getTransactionCount", address, "pending"));
  }
}
