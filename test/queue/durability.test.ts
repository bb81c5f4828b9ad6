import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import type { Payment } from "../../src/model/host/ledger.ts";
import { storedLedger } from "../../src/store/ledger.ts";
import { Records } from "../../src/store/records.ts";
import { startRedis } from "../support/redis.ts";
import { eventually } from "../support/sandbox.ts";
import { hasRedisOnDisk, startRedisOnDisk } from "./disk.ts";
import { open } from "./link.ts";

const PAYMENT = { legs: [] } as unknown as Payment;
const SIGNED = {
  chainId: 1,
  from: "0x1",
  nonce: 0,
  versions: [{ hash: "0x2", raw: "0x3" }],
  confirmations: 1,
} as const;

describe.skipIf(!hasRedisOnDisk())("Redis's disk", () => {
  test.each([
    [[], undefined],
    [["--appendfsync", "always"], undefined],
    [["--appendfsync", "no"], "appendfsync always"],
    [["--appendonly", "no"], "appendonly yes"],
    [["--no-appendfsync-on-rewrite", "yes"], "no-appendfsync-on-rewrite no"],
    [["--rename-command", "CONFIG", ""], "CONFIG GET"],
    [["--user", "default", "on", "nopass", "~*", "&*", "+@all", "-config"], "CONFIG GET"],
  ])("with %j, the remedy is %s", async (settings, remedy) => {
    const { store } = await open((await startRedis(() => settings)).url);
    expect(await store.risks()).toEqual(remedy ? [expect.stringContaining(remedy)] : []);
  });

  test.each([
    { delay: 500, traffic: "none" },
    { delay: 1300, traffic: "constant" },
  ])("what was flushed outlasts a power cut: syncs of $delay ms, other writes $traffic", async ({ delay, traffic }) => {
    const redis = await startRedisOnDisk();
    const { store } = await open(redis.url, 3600);
    const records = new Records(store, "s");
    redis.slowDisk(delay);
    if (traffic === "constant") {
      const writing = setInterval(() => store.commit([]).catch(() => {}), 2);
      onTestFinished(() => clearInterval(writing));
      await eventually(async () => (await redis.ask("INFO")).includes("aof_pending_bio_fsync:1"));
    }
    await records.set("k", "v");
    await store.flush();
    await redis.cutPower();
    await redis.start();
    expect(await redis.ask("GET", "wflow:record:s:k")).toBe("v");
  });

  test("a flush waits for a replica", async () => {
    const primary = await startRedis(() => ["--appendfsync", "always", "--repl-diskless-sync-delay", "0"]);
    const replica = await startRedis(() => ["--replicaof", "127.0.0.1", `${primary.port}`]);
    await eventually(async () => (await primary.ask("INFO")).includes("state=online"));
    const { store } = await open(primary.url);
    replica.signal("SIGSTOP");
    await new Records(store, "s").set("k", "v");
    const flushing = store.flush();
    expect(await Promise.race([flushing, sleep(500, "waiting")])).toBe("waiting");
    replica.signal("SIGCONT");
    await flushing;
    expect(await replica.ask("GET", "wflow:record:s:k")).toBe("v");
  });

  test("a transaction's record that is lost before its flush is not sent", async () => {
    const redis = await startRedis();
    const { store } = await open(redis.url);
    vi.spyOn(store, "flush").mockImplementationOnce(async () => void (await redis.ask("FLUSHDB")));
    const ledger = storedLedger(store, () => []);
    await expect((await ledger.open("run", "pay")).add(PAYMENT, SIGNED)).rejects.toThrow("nothing more was sent");
  });

  test.each(["step", "sender"])("whoever takes over a %s flushes what it will send again", async (taken) => {
    const redis = await startRedisOnDisk();
    const [{ store: dying }, { store }] = [await open(redis.url), await open(redis.url)];
    vi.spyOn(dying, "flush").mockResolvedValue();
    redis.slowDisk(700);
    await (await storedLedger(dying, () => []).open("run", "pay")).add(PAYMENT, SIGNED);
    const ledger = storedLedger(store, () => []);
    if (taken === "step") await ledger.open("run", "pay");
    else await (await ledger.lock(SIGNED, new AbortController().signal)).release();
    await redis.cutPower();
    await redis.start();
    expect(await redis.ask("EXISTS", "wflow:record:payment:run/pay")).toBe("1");
  });
});
