import { describe, expect, test } from "vitest";
import { Anvil, ETHER } from "../chain/anvil.ts";
import { newAddress, Wallet } from "../chain/wallet.ts";
import { Served } from "../serve/rig.ts";
import { eventually } from "../support/sandbox.ts";
import { hasRedisOnDisk, startRedisOnDisk } from "./disk.ts";
import { logs, startWorker } from "./rig.ts";

/** A webhook that pays one coin, and one worker. */
async function startPayer(...redisSettings: string[]) {
  const [chain, redis, to] = await Promise.all([Anvil.forThisTest(), startRedisOnDisk(...redisSettings), newAddress()]);
  const wallet = await Wallet.on(chain);
  wallet.write({ pay: { action: "transfer", params: { to, value: 1 } } }, { trigger: { type: "webhook" } });
  wallet.box.env["WFLOW_QUEUE"] = redis.url;
  const worker = () => startWorker(redis.url, [], {}, wallet.box);
  const [server, first] = await Promise.all([Served.start(wallet.box), worker()]);
  return {
    redis,
    wallet,
    worker,
    first,
    pay: async () => server.status(`${await server.url("pay")}/wait`, { body: "{}" }),
    paid: async () => [await chain.balance(to), await chain.sentBy(wallet.address)],
    /** Has each mishap come between the first call of its method and the chain's answer, and waits for them all. */
    async after(mishaps: Record<string, () => unknown>) {
      const due = new Map(Object.entries(mishaps));
      wallet.meddle = async ({ method }, forward) => {
        const answer = await forward();
        await due.get(method)?.();
        due.delete(method);
        return answer;
      };
      await eventually(() => due.size === 0);
    },
  };
}

describe.skipIf(!hasRedisOnDisk())("a transfer", () => {
  test.each(["everysec", "always"])("pays once when the power fails as it is broadcast, under %s", async (policy) => {
    const { redis, worker, first, pay, paid, after } = await startPayer("--appendfsync", policy);
    const paying = pay();
    await after({
      eth_estimateGas: () => redis.synced(),
      eth_sendRawTransaction: () => first.child.kill("SIGKILL") && redis.cutPower(),
    });
    await redis.start();
    await worker();
    expect([await paying, await paid()]).toEqual([200, [ETHER, 1]]);
  });

  test("pays once when a worker that was about to sign wakes after another has paid", async () => {
    const { wallet, worker, first, pay, paid, after } = await startPayer();
    const paying = pay();
    await after({ eth_estimateGas: () => first.child.kill("SIGSTOP") });
    await worker();
    expect(await paying).toBe(200);
    first.child.kill("SIGCONT");
    await logs(first, "taken over");
    expect(await paid()).toEqual([ETHER, 1]);
    expect(wallet.methods.filter((method) => method === "eth_sendRawTransaction")).toHaveLength(1);
  });

  test("pays once, and succeeds, when its sender's lock runs out before it is signed", async () => {
    const { redis, pay, paid, after } = await startPayer();
    const paying = pay();
    await after({
      eth_estimateGas: async () => redis.ask("DEL", await redis.ask("KEYS", "wflow:record:lock:sender*")),
    });
    expect([await paying, await paid()]).toEqual([200, [ETHER, 1]]);
  });

  test("is not sent while Redis could lose its record", async () => {
    const { redis, wallet, first, pay, paid } = await startPayer("--maxmemory-policy", "volatile-lru");
    expect([await pay(), await paid()]).toEqual([500, [0n, 0]]);
    await logs(first, "nothing was sent, as its record could be lost");
    await redis.ask("CONFIG", "SET", "maxmemory-policy", "noeviction");
    expect([(await wallet.resume()).status, await paid()]).toEqual([0, [ETHER, 1]]);
  });
});
