import { describe, expect, test } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { Anvil, ETHER } from "./anvil.ts";
import { own } from "./artifacts.ts";
import { newAddress, Wallet } from "./wallet.ts";

async function rig() {
  const [chain, to] = [await Anvil.forThisTest(), newAddress()];
  const wallet = await Wallet.on(chain);
  const paying = (params: object, keys: object = {}) => ({ action: "transfer", params: { to, ...params }, ...keys });
  return { chain, to, wallet, paying, env: wallet.box.env };
}

test("a recorded payment is followed to its end with no key, whatever its parameters would give by now", async () => {
  const { chain, to, wallet, paying, env } = await rig();
  const api = await startHttpServer();
  wallet.write({
    look: { action: "http_call", params: { url: "${{ env.API }}", response: false } },
    pay: paying({ value: "${{ 2 / env.PARTS }}", from: "${{ resources.wallet }}" }, { if: "params.value > 0" }),
  });
  Object.assign(env, { API: api.url, PARTS: "2" });
  await wallet.crash("before");
  Object.assign(env, { API: undefined, PARTS: "0", WFLOW_SECRET_WALLET__KEY: undefined });
  expect(await wallet.outputs(wallet.resume())).toMatchObject({ value: 1, from: wallet.address });
  expect([await chain.balance(to), api.requests.length]).toEqual([ETHER, 1]);
});

test("a resumed run takes no other path, and keeps its idempotency key", async () => {
  const { chain, to, wallet, paying, env } = await rig();
  wallet.write({
    other: paying({ value: 5 }, { if: "env.MODE == 'b'" }),
    gate: { type: "condition", if: "env.MODE == 'a'" },
    pay: paying({ value: 1 }, { if: "env.MODE == 'a'", idempotency_key: "${{ env.MODE }}" }),
  });
  env["MODE"] = "a";
  await wallet.crash("after");
  env["MODE"] = "b";
  const { tx_hash } = await wallet.outputs(wallet.resume());
  env["MODE"] = "a";
  expect(await wallet.outputs()).toMatchObject({ tx_hash });
  expect(await chain.balance(to)).toBe(ETHER);
});

test("a variable that an earlier step evaluated keeps its value, and `extract` asks anew", async () => {
  const { chain, to, wallet, paying } = await rig();
  const balance = `\${{ balanceCheck('${to}') }}`;
  wallet.write(
    {
      first: paying({ value: "$SHARE" }),
      pay: paying({ value: "$SHARE" }, { if: `${balance.slice(0, -2)} > 0 }}`, extract: { balance } }),
    },
    { variables: { SHARE: "${{ balanceCheck('wallet') / 10 }}" } },
  );
  await wallet.crash("after");
  expect(await wallet.outputs(wallet.resume())).toEqual({ balance: 20 });
  expect(await chain.balance(to)).toBe(20n * ETHER);
});

test("a call is shaped by its first `response`", async () => {
  const { chain, wallet, env } = await rig();
  const till = await chain.deploy(own("Till"));
  const call = { contract_address: till, function: "${{ env.CALL }}", args: [""], value: 1 };
  wallet.step("contract_call", { ...call, response: "${{ !env.CALL }}" });
  env["CALL"] = "function pay(string) payable";
  await wallet.crash("before");
  delete env["CALL"];
  expect(Object.keys(await wallet.outputs(wallet.resume()))).toEqual(["tx_hash"]);
  expect(await chain.balance(till)).toBe(ETHER);
});

test("under an idempotency key, a later run evaluates no parameter, whether the payment was begun or done", async () => {
  const { chain, to, wallet, paying } = await rig();
  wallet.write({ pay: paying({ value: `\${{ 1 - balanceCheck('${to}') }}` }, { idempotency_key: "k" }) });
  await wallet.crash("after");
  expect(await wallet.outputs()).toEqual(await wallet.outputs());
  expect(await chain.balance(to)).toBe(ETHER);
});

describe.each([
  ["--var", { from: "$KEY" }, {}],
  ["--var", {}, { wallet: "$KEY" }],
  ["--input", { from: "${{ trigger.key }}" }, {}],
  ["--input", {}, { wallet: "${{ trigger.key }}" }],
])("a key from %s, as in %j %j", (option, params, resources) => {
  test("is not stored, is not needed for what was signed, and can be given again", async () => {
    const { chain, to, wallet, paying, env } = await rig();
    const steps = { first: paying({ value: 1, ...params }), pay: paying({ value: 2, ...params }) };
    wallet.write(steps, { resources, variables: { KEY: "${{ env.UNSET }}" } });
    delete env["WFLOW_SECRET_WALLET__KEY"];
    const given = option === "--var" ? `KEY=${wallet.key}` : JSON.stringify({ key: wallet.key });
    await wallet.crash("before", 1, ["run", "flows/pay.yaml", option, given]);
    const said = await wallet.failure(wallet.resume());
    expect(said).toContain(`the key of ${wallet.address} came from --var, the payload or a step`);
    expect(await chain.balance(to)).toBe(ETHER);

    const [variable = ""] = /WFLOW_SECRET_GIVEN_KEY__\w+/.exec(said) ?? [];
    env[variable] = "5a".repeat(32);
    expect(await wallet.resume()).toMatchObject({ status: 1, stderr: expect.stringContaining("is not the key of") });
    env[variable] = wallet.key.slice(2);
    await wallet.outputs(wallet.resume());
    expect(await chain.balance(to)).toBe(3n * ETHER);
    wallet.expectKeyHidden(said);
  });
});

test.each([
  [undefined, "body.keys[0].secret"],
  [{ key: "body.keys[0].secret" }, "key"],
  [{ all: "${{ outputs.body }}" }, "all.keys[0].secret"],
])("nor is a key that a step fetched and shaped by %j", async (extract, path) => {
  const { chain, to, wallet, paying, env } = await rig();
  const safe = await startHttpServer((_, response) => answerJson(response, { keys: [{ secret: wallet.key }] }));
  const pay = paying({ value: 1, from: `\${{ steps.fetch.outputs.${path} }}`, chain: "lab" });
  wallet.write(
    { fetch: { action: "http_call", params: { url: safe.url }, extract }, first: pay, pay },
    { resources: { wallet: {} } },
  );
  delete env["WFLOW_SECRET_WALLET__KEY"];
  const whole = await wallet.box.wflow(["run", "flows/pay.yaml", "--trace"]);
  expect(whole.status, whole.stderr).toBe(0);
  await wallet.crash("before");
  env[`WFLOW_SECRET_GIVEN_KEY__${wallet.address.toUpperCase()}`] = wallet.key;
  const resumed = await wallet.resume();
  expect([await chain.balance(to), safe.requests.length], resumed.stderr).toEqual([4n * ETHER, 2]);
  wallet.expectKeyHidden(JSON.stringify([whole, resumed]));
});
