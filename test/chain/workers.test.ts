import { describe, expect, test } from "vitest";
import { startWorker } from "../queue/rig.ts";
import { Served } from "../serve/rig.ts";
import { startRedis } from "../support/redis.ts";
import { hasRig } from "../support/rigs.ts";
import { eventually } from "../support/sandbox.ts";
import { Anvil, ETHER } from "./anvil.ts";
import { own } from "./artifacts.ts";
import { newAddress, Wallet } from "./wallet.ts";

describe.skipIf(!hasRig({ "redis-server": "redis-server" }))("on Redis", () => {
  async function served(steps: object, chain: Anvil, resources: object = {}) {
    const [wallet, redis] = [await Wallet.on(chain, resources), await startRedis()];
    wallet.write(steps, { trigger: { type: "webhook" } }).box.env["WFLOW_QUEUE"] = redis.url;
    const server = await Served.start(wallet.box);
    const url = await server.url("pay");
    return { wallet, redis, post: (body = "{}") => server.send(url, { body }) };
  }

  test("two workers share one key, and redeem the stakes that they made", async () => {
    const chain = await Anvil.forThisTest();
    const usd = await chain.deploy(own("Token"), "USD", 0);
    const vault = await chain.deploy(own("Vault"), usd);
    const steps = { pay: { action: "stake", params: { token: usd, value: 5, duration: "1 second" } } };
    const { wallet, redis, post } = await served(steps, chain, { vault: { type: "erc4626", address: vault } });
    await chain.write(usd, own("Token"), "mint", [wallet.address, 15]);
    const env = { NODE: wallet.box.env["NODE"], WFLOW_SECRET_WALLET__KEY: wallet.key };
    await Promise.all([startWorker(redis.url, [], { env }), startWorker(redis.url, [], { env })]);
    await Promise.all([post(), post(), post()]);
    await eventually(async () => (await wallet.runs()).filter(({ status }) => status === "succeeded").length === 6);
    expect([await chain.balance(wallet.address, usd), await chain.sentBy(wallet.address)]).toEqual([15n, 9]);
  });

  test("runs with one idempotency key pay once, though a worker has one slot and the other dies paying", async () => {
    const [chain, to] = [await Anvil.forThisTest(), newAddress()];
    const pay = { action: "transfer", params: { to, value: 1 }, idempotency_key: "k", extract: { hash: "tx_hash" } };
    const { wallet, post } = await served({ pay }, chain);
    await Promise.all([post(), post(), post()]);
    await wallet.crash("after", 1, ["worker", "--lease", "2"]);
    wallet.start(["worker", "--lease", "2", "--concurrency", "1"]);
    await eventually(async () => (await wallet.runs()).every(({ status }) => status === "succeeded"));
    expect([await chain.balance(to), await chain.sentBy(wallet.address)]).toEqual([ETHER, 1]);
  });

  test("a key in the payload of a run that has yet to start is not stored", async () => {
    const params = { to: newAddress(), value: 1, from: "${{ trigger.key }}" };
    const { wallet, post } = await served({ pay: { action: "transfer", params } }, await Anvil.forThisTest());
    await post(JSON.stringify({ key: wallet.key, memo: "rent" }));
    const script = 'redis-cli -u "$WFLOW_QUEUE" --scan | xargs -n 1 redis-cli -u "$WFLOW_QUEUE" hgetall';
    const { stdout } = await wallet.box.bash(script);
    expect(stdout).toContain("rent");
    expect(stdout).not.toContain(wallet.key.slice(2));
  });
});
