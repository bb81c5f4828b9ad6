import fs from "node:fs";
import path from "node:path";
import { type Hex, toHex } from "viem";
import { generatePrivateKey, privateKeyToAddress } from "viem/accounts";
import { expect } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { type Ended, jsonLines, Sandbox, type Started, WFLOW } from "../support/sandbox.ts";
import { type Anvil, ETHER } from "./anvil.ts";

export const newAddress = (): Hex => privateKeyToAddress(generatePrivateKey());

export interface RpcRequest {
  method: string;
  params: [{ fromBlock: Hex; toBlock: Hex }];
}

/** `forward` gives the chain's answer. With no answer, the request is left hanging. */
export type Meddler = (request: RpcRequest, forward: () => Promise<object>) => Promise<object | undefined>;

/** A new account with 100 coins, and a sandbox whose workflows sign with it and reach the chain through a proxy. */
export class Wallet {
  readonly key = generatePrivateKey();
  readonly address = privateKeyToAddress(this.key);
  readonly box = new Sandbox();
  readonly methods: string[] = [];
  meddle: Meddler = (_, forward) => forward();
  readonly #resources: object;

  private constructor(chain: Anvil, resources: object) {
    const lab = { id: chain.id, rpc: "${{ env.NODE }}" };
    this.#resources = { lab, wallet: { privateKey: "${{ secrets.wallet.KEY }}", chain: "lab" }, ...resources };
    this.box.env["WFLOW_SECRET_WALLET__KEY"] = this.key;
  }

  static async on(chain: Anvil, resources: object = {}): Promise<Wallet> {
    const wallet = new Wallet(chain, resources);
    const proxy = await startHttpServer(async ({ body }, response) => {
      const request = JSON.parse(String(body) || "{}");
      wallet.methods.push(request.method);
      const answer = await wallet.meddle(request, async () => JSON.parse(await chain.answer(body))).catch(() => ({}));
      if (answer) answerJson(response, answer);
    });
    wallet.box.env["NODE"] = `${proxy.url}/v2/a-key-in-the-path-0123`;
    await chain.rpc("anvil_setBalance", wallet.address, toHex(100n * ETHER));
    return wallet;
  }

  /** Writes flows/pay.yaml. */
  write(steps: object, rest: { resources?: object; trigger?: object; variables?: object } = {}): this {
    const workflow = { ...rest, resources: { ...this.#resources, ...rest.resources }, steps };
    this.box.write({ "flows/pay.yaml": JSON.stringify(workflow, null, 1) });
    return this;
  }

  /** A workflow with the one step `pay`. */
  step(action: string, params: object, keys: object = {}): this {
    return this.write({ pay: { action, params, ...keys } });
  }

  start(args = ["run", "flows/pay.yaml"]): Started {
    return this.box.start(WFLOW, args);
  }

  run(): Promise<Ended> {
    return this.start().ended;
  }

  /** The outputs of `pay`, in a run that must succeed. */
  async outputs(ending = this.run()) {
    const { status, stdout, stderr } = await ending;
    expect(status, stderr).toBe(0);
    expect(stdout, stderr).not.toBe("");
    return JSON.parse(stdout).pay;
  }

  /** What a run that must fail says. */
  async failure(ending = this.run()): Promise<string> {
    const { status, stderr } = await ending;
    expect(status, stderr).toBe(2);
    return stderr;
  }

  /** Newest first. */
  async runs() {
    return jsonLines((await this.box.wflow(["runs", "list", "--json"])).stdout).flat();
  }

  async resume(): Promise<Ended> {
    const [{ run_id: id }] = await this.runs();
    return this.box.wflow(["runs", "resume", id]);
  }

  expectKeyHidden(...printed: string[]): void {
    const files = fs.globSync("**/*", { cwd: this.box.home, withFileTypes: true }).filter((entry) => entry.isFile());
    const stored = files.map(({ parentPath, name }) => fs.readFileSync(path.join(parentPath, name), "latin1"));
    expect(stored.join("")).toContain("transfer");
    expect([...stored, ...printed].join("").toLowerCase()).not.toContain(this.key.slice(10, 40));
  }

  /** Kills wflow as it makes its nth broadcast, before or after the chain has that. */
  async crash(when: "before" | "after", nth = 1, args?: string[]): Promise<void> {
    const { child, ended } = this.start(args);
    let count = 0;
    this.meddle = async ({ method }, forward) => {
      if (method !== "eth_sendRawTransaction" || ++count !== nth) return forward();
      if (when === "after") await forward();
      child.kill("SIGKILL");
      return undefined;
    };
    const { status, stderr } = await ended;
    expect(status, stderr).toBeNull();
  }
}
