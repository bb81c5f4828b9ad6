import fs from "node:fs";
import path from "node:path";
import { toHex } from "viem";
import { describe, expect, test } from "vitest";
import { eventually, ROOT, Sandbox } from "../support/sandbox.ts";
import { Anvil, ETHER } from "./anvil.ts";
import { own } from "./artifacts.ts";
import { newAddress, Wallet } from "./wallet.ts";

/** A chain of the test's own, and a workflow that pays one coin. */
async function payment(params: object = {}, keys: object = {}, ...flags: string[]) {
  const [chain, to] = [await Anvil.forThisTest(...flags), newAddress()];
  const wallet = (await Wallet.on(chain)).step("transfer", { to, value: 1, ...params }, keys);
  const pending = (): Promise<{ hash: string }> =>
    eventually(async () => (await chain.rpc("txpool_content")).pending[wallet.address.toLowerCase()]?.["0"]);
  return { chain, to, wallet, pending };
}

test("the manual's first transfer, with the node named by the environment", async () => {
  const manual = fs.readFileSync(path.join(ROOT, "docs/chains.md"), "utf8");
  const [[, workflow = ""] = [], [, key] = []] = [/```yaml\n([^`]+)/, /__KEY=(\w+)/].map(
    (part) => part.exec(manual) ?? [],
  );
  const chain = await Anvil.forThisTest();
  const env = { WFLOW_SECRET_WALLET__KEY: key, WFLOW_RPC_LOCAL: chain.url };
  const { stdout, stderr } = await new Sandbox({ "pay.yaml": workflow }).wflow(["run", "pay.yaml"], { env });
  expect(stdout, stderr).toContain("tx_hash");
  expect(await chain.balance(JSON.parse(stdout).pay.to)).toBe((20_003n * ETHER) / 2n);
});

test("a node on another chain is asked nothing else, and its URL's path is not shown", async () => {
  const { wallet, to } = await payment();
  wallet.write(
    { pay: { action: "transfer", params: { to, value: 1 } } },
    { resources: { lab: { id: 5, rpc: "${{ env.NODE }}" } } },
  );
  const said = await wallet.failure();
  expect(said).toContain("is on the chain 31337, not on 5");
  expect(said).not.toContain("a-key-in-the-path");
  expect(wallet.methods).toEqual(["eth_chainId"]);
});

test("a chain that prices gas the old way", async () => {
  const { chain, wallet, to } = await payment({}, {}, "--hardfork", "berlin");
  await wallet.outputs();
  expect(await chain.balance(to)).toBe(ETHER);
});

test("twenty processes at once, with one key, each pay once", async () => {
  const { chain, wallet, to } = await payment();
  const all = await Promise.all(Array.from({ length: 20 }, () => wallet.outputs()));
  expect(new Set(all.map(({ tx_hash }) => tx_hash)).size).toBe(20);
  expect([await chain.balance(to), await chain.sentBy(wallet.address)]).toEqual([20n * ETHER, 20]);
}, 180_000);

test("a dropped transaction is sent again as it was", async () => {
  const { chain, wallet, to, pending } = await payment({}, {}, "--no-mining");
  const running = wallet.run();
  const { hash } = await pending();
  await chain.rpc("anvil_dropTransaction", hash);
  await pending();
  await chain.rpc("evm_mine");
  expect(await wallet.outputs(running)).toMatchObject({ tx_hash: hash });
  expect(await chain.balance(to)).toBe(ETHER);
});

test("so is one that a reorganisation takes back before it is confirmed", async () => {
  const { chain, wallet, to, pending } = await payment({ confirmations: 3 }, {}, "--no-mining");
  const running = wallet.run();
  const { hash } = await pending();
  await chain.rpc("evm_mine");
  await chain.rpc("anvil_reorg", 1, []);
  expect(await chain.balance(to)).toBe(0n);
  await pending();
  await chain.rpc("anvil_mine", 3);
  expect(await wallet.outputs(running)).toMatchObject({ tx_hash: hash, block_number: 2 });
  expect(await chain.balance(to)).toBe(ETHER);
});

test("a fee that the chain has passed is raised under the same nonce", async () => {
  const { chain, wallet, to, pending } = await payment({}, {}, "--no-mining");
  const running = wallet.run();
  const { hash } = await pending();
  await chain.rpc("anvil_setNextBlockBaseFeePerGas", toHex(10n ** 11n));
  await chain.rpc("evm_mine");
  await eventually(async () => (await pending()).hash !== hash);
  await chain.rpc("evm_mine");
  expect((await wallet.outputs(running)).tx_hash).not.toBe(hash);
  expect([await chain.balance(to), await chain.sentBy(wallet.address)]).toEqual([ETHER, 1]);
});

test.each([
  ["never answers", undefined],
  ["says that it failed", { error: { code: -32_003, message: "nonce too low" } }],
])("a node that takes a transaction and %s is not believed", async (_, answer) => {
  const { chain, wallet, to } = await payment({}, { retry: { max_attempts: 3, delay: 0 } });
  wallet.meddle = async ({ method }, forward) => {
    const honest = await forward();
    return method === "eth_sendRawTransaction" ? answer : honest;
  };
  await wallet.outputs();
  expect(await chain.balance(to)).toBe(ETHER);
});

test("with no proof in time the outcome is unknown, and resuming keeps to the first parameters", async () => {
  const { chain, wallet, to, pending } = await payment(
    { value: "${{ env.AMOUNT }}" },
    { timeout: 4, retry: { max_attempts: 2, delay: 0 } },
    "--no-mining",
  );
  wallet.box.env["AMOUNT"] = "1";
  const said = await wallet.failure();
  expect(said).toContain(`outcome unknown: the transfer ${(await pending()).hash}`);
  expect(said).toContain(`wflow runs resume ${(await wallet.runs())[0].run_id}`);
  await chain.rpc("evm_mine");
  wallet.box.env["AMOUNT"] = "50";
  expect(await wallet.outputs(wallet.resume())).toMatchObject({ value: 1 });
  expect(await chain.balance(to)).toBe(ETHER);
});

test.each([
  ["another transaction took its nonce, it is signed anew", false, 2],
  ["a wallet sent the same payment under its nonce, that is the payment", true, 1],
])("when %s", async (_, isSame, count) => {
  const { chain, wallet, to } = await payment();
  await wallet.crash("before");
  await chain.rpc("anvil_impersonateAccount", wallet.address);
  await chain.transact({ from: wallet.address, to: isSame ? to : newAddress(), value: ETHER });
  await chain.rpc("anvil_mine", 5);
  await wallet.outputs(wallet.resume());
  expect([await chain.balance(to), await chain.sentBy(wallet.address)]).toEqual([ETHER, count]);
});

test("one that was mined and reverted is signed anew by a retry", async () => {
  const { chain, wallet } = await payment();
  const till = await chain.deploy(own("Till"));
  const params = { contract_address: till, function: "function pay(string) payable", args: [""], value: 1 };
  wallet.step("contract_call", params, { retry: { max_attempts: 2, delay: 0 } });
  wallet.meddle = async ({ method }, forward) => {
    if (method !== "eth_sendRawTransaction" || (await chain.sentBy(wallet.address)) > 0) return forward();
    await chain.write(till, own("Till"), "close", [true]);
    const answer = await forward();
    await chain.write(till, own("Till"), "close", [false]);
    return answer;
  };
  await wallet.outputs();
  expect([await chain.balance(till), await chain.sentBy(wallet.address)]).toEqual([ETHER, 2]);
});

test("a new run is a new payment, and first sends what a dead one had recorded", async () => {
  const { chain, wallet, to } = await payment();
  await wallet.crash("before");
  await wallet.outputs();
  expect(await chain.balance(to)).toBe(2n * ETHER);
});

test("with an idempotency key, a new run goes on with the payment that was begun", async () => {
  const { chain, wallet, to } = await payment({}, { idempotency_key: "invoice-7" });
  await wallet.crash("after");
  expect((await wallet.outputs()).tx_hash).toBe((await wallet.outputs()).tx_hash);
  expect(await chain.balance(to)).toBe(ETHER);
});

test("a run that fails in a later step lists what it has sent", async () => {
  const { wallet, to } = await payment();
  wallet.write({
    pay: { action: "transfer", params: { to, value: 1 } },
    more: { action: "transfer", params: { to, value: 500 } },
  });
  expect(await wallet.failure()).toMatch(/has sent: transfer 0x[\da-f]{64}.*wflow runs resume/);
});

test.each([
  ["transfer", { to: "wallet", value: 1 }, 1],
  ["contract_call", { function: "$SEND" }, 1],
  ["contract_call", { function: "${{ env.READ }}" }, 1],
  ["contract_call", { function: "${{ env.READ }}", mode: "read" }, 0],
  ["contract_call", { function: "$READ" }, 0],
])("--no-store with %s %j ends with %i, and is refused before any step", async (action, params, expected) => {
  const { chain, wallet } = await payment();
  const token = action === "transfer" ? {} : { contract_address: await chain.deploy(own("Token"), "T", 0) };
  const variables = { SEND: "function burn()", READ: "function decimals() view returns (uint8)" };
  wallet.write({ pay: { action, params: { ...token, ...params } } }, { variables });
  const { status, stderr } = await wallet.box.wflow(["run", "flows/pay.yaml", "--no-store"], { env: variables });
  expect([status, wallet.methods.length === 0, stderr.includes("--no-store")]).toEqual([
    expected,
    expected === 1,
    expected === 1,
  ]);
});

describe("a key is neither printed nor stored", () => {
  test("one that is written in the file is read from there again, also after an edit", async () => {
    const { chain, wallet, to } = await payment();
    const steps = { pay: { action: "transfer", params: { to, value: 1, from: "$KEY", chain: "lab" } } };
    wallet.write(steps, { variables: { KEY: wallet.key } });
    delete wallet.box.env["WFLOW_SECRET_WALLET__KEY"];
    const checked = await wallet.box.wflow(["check", "flows/pay.yaml"]);
    expect(checked.stdout + checked.stderr).toContain("warning[written-key]");
    await wallet.crash("before");
    const text = wallet.box.read("flows/pay.yaml");
    wallet.box.write({ "flows/pay.yaml": text.replace(wallet.key, "") });
    expect((await wallet.resume()).stderr).toContain("is no longer in that file");
    wallet.box.write({ "flows/pay.yaml": `# moved\n${text}` });
    await wallet.outputs(wallet.resume());
    expect(await chain.balance(to)).toBe(ETHER);
    wallet.expectKeyHidden(checked.stdout, checked.stderr);
  });

  test.each(["env.KEY", "trigger.key", "$KEY"])("nor one from %s, even when it is malformed", async (source) => {
    const { wallet, to } = await payment();
    const params = { to, value: 1, from: `\${{ ${source} }}`, chain: "lab" };
    wallet.write({ pay: { action: "transfer", params, if: "params.from != ''" } }, { variables: { KEY: "" } });
    const ends = [];
    for (const key of [wallet.key.slice(2).toUpperCase(), `${wallet.key}0`]) {
      const given = source === "$KEY" ? ["--var", `KEY=${key}`] : ["--input", JSON.stringify({ key })];
      ends.push(await wallet.box.wflow(["run", "flows/pay.yaml", "--trace", ...given], { env: { KEY: key } }));
    }
    expect(ends[0]?.status, ends[0]?.stderr).toBe(0);
    expect(ends[1]?.stderr).toContain("a private key is 64 hex digits");
    wallet.expectKeyHidden(JSON.stringify(ends));
  });
});
