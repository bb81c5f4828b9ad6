import { encodeErrorResult, parseAbi } from "viem";
import { expect, onTestFinished, test } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { Sandbox } from "../support/sandbox.ts";
import { Anvil, ETHER, OPERATOR } from "./anvil.ts";
import { newAddress, type Meddler, Wallet } from "./wallet.ts";

/** The ways in which real nodes and providers differ from anvil. */

async function paymentThrough(meddle: Meddler, ...flags: string[]) {
  const [chain, to] = [await Anvil.forThisTest(...flags), newAddress()];
  const wallet = (await Wallet.on(chain)).step("transfer", { to, value: 1 });
  wallet.meddle = meddle;
  return { chain, to, wallet };
}

test.each([
  ["a rate limit", { error: { code: -32_005, message: "slow down" } }],
  ["an internal error", { error: { code: -32_603, message: "oops" } }],
  ["an answer with no result", {}],
])("%s at the first try of each read is outlasted", async (_, fault) => {
  const asked = new Set(["eth_sendRawTransaction"]);
  const { chain, to, wallet } = await paymentThrough(async ({ method }, forward) => {
    if (asked.has(method)) return forward();
    asked.add(method);
    return fault;
  });
  await wallet.outputs();
  expect(await chain.balance(to)).toBe(ETHER);
});

test("so are a busy status and a broken connection, and a redirect is followed", async () => {
  const chain = await Anvil.forThisTest();
  const gate = await startHttpServer((_, response) => {
    if (gate.requests.length === 1) answerJson(response, "busy", 503);
    else if (gate.requests.length === 2) response.destroy();
    else response.writeHead(307, { location: chain.url }).end();
  });
  const wallet = (await Wallet.on(chain)).write({ pay: { type: "condition", if: "balanceCheck('wallet') == 100" } });
  wallet.box.env["NODE"] = gate.url;
  expect(await wallet.outputs()).toEqual({ result: true });
});

test.each([
  ["seconds", () => "2"],
  ["a date", () => new Date(Date.now() + 3000).toUTCString()],
])("a node that asks for a pause in %s gets it", async (_, retryAfter) => {
  const chain = await Anvil.forThisTest();
  const times: number[] = [];
  const gate = await startHttpServer((_request, response) => {
    if (times.push(Date.now()) === 1) response.writeHead(429, { "retry-after": retryAfter() }).end();
    else response.writeHead(307, { location: chain.url }).end();
  });
  const wallet = (await Wallet.on(chain)).write({ pay: { type: "condition", if: "balanceCheck('wallet') == 100" } });
  wallet.box.env["NODE"] = gate.url;
  expect(await wallet.outputs()).toEqual({ result: true });
  expect(Number(times[1]) - Number(times[0])).toBeGreaterThan(1900);
});

test("a fault that will not pass is reported at once, without the key that it quotes", async () => {
  const refusal = { error: { code: -32_600, message: "a-key-in-the-path-0123 is revoked" } };
  const { wallet } = await paymentThrough(async () => refusal);
  expect(await wallet.failure()).toContain("refused eth_chainId: *** is revoked");
  expect(wallet.methods).toEqual(["eth_chainId"]);
  wallet.step("rpc_call", { url: "${{ env.NODE }}", method: "eth_chainId" });
  expect(await wallet.failure()).toContain("-32600: *** is revoked");
});

const data = encodeErrorResult({ abi: parseAbi(["error Error(string)"]), args: ["no, thanks"] });

test.each([
  ["geth", { code: 3, message: "execution reverted", data }],
  ["Nethermind", { code: -32_015, message: "VM execution error.", data: `Reverted ${data}` }],
  ["Hardhat", { code: -32_603, message: "Internal error", data: { data } }],
])("a revert as %s words it is decoded, and not tried again", async (_, error) => {
  const { wallet } = await paymentThrough(async ({ method }, forward) =>
    method === "eth_call" ? { error } : forward(),
  );
  expect(await wallet.failure()).toContain("reverts: no, thanks");
  expect(wallet.methods.filter((method) => method === "eth_call")).toHaveLength(1);
});

test("an old node takes no block for an estimate, and puts no price in a receipt", async () => {
  const { chain, wallet } = await paymentThrough(
    async ({ method, params }, forward) => {
      if (method === "eth_estimateGas" && params.length > 1) return { error: { code: -32_602, message: "too many" } };
      return JSON.parse(
        JSON.stringify(await forward(), (key, value) => (key === "effectiveGasPrice" ? undefined : value)),
      );
    },
    "--hardfork",
    "berlin",
  );
  const { fee } = await wallet.outputs();
  expect(fee).toBe(Number(99n * ETHER - (await chain.balance(wallet.address))) / 1e18);
});

test("a transaction is sent again to a node that answers an unknown hash with an error", async () => {
  const { chain, to, wallet } = await paymentThrough((_, forward) => forward());
  await wallet.crash("before");
  wallet.meddle = async ({ method }, forward) =>
    method === "eth_getTransactionReceipt" && (await chain.balance(to)) === 0n
      ? { error: { code: -32_000, message: "transaction indexing is in progress" } }
      : forward();
  await wallet.outputs(wallet.resume());
  expect(await chain.balance(to)).toBe(ETHER);
});

test("eval asks the node that the environment names", async () => {
  const chain = await Anvil.start(8453);
  onTestFinished(() => chain.stop());
  const expression = `balanceCheck('${OPERATOR}', 'ETH', 'base')`;
  const { stdout } = await new Sandbox().wflow(["eval", "--dialect", "keyless", expression], {
    env: { WFLOW_RPC_BASE: chain.url },
  });
  expect(stdout).toBe("10000\n");
});
