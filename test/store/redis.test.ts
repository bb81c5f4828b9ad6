import { describe, expect, onTestFinished, test } from "vitest";
import { Cancellation } from "../../src/runtime/cancellation.ts";
import { patient } from "../../src/store/patience.ts";
import { Records } from "../../src/store/records.ts";
import { parseRedisAddress } from "../../src/store/redis/address.ts";
import { QUEUED, StoreUnavailable } from "../../src/store/store.ts";
import { open, startFlakyLink } from "../queue/link.ts";
import { hasRedis, startRedis } from "../support/redis.ts";
import { eventually } from "../support/sandbox.ts";
import { adding, storeContract } from "./contract.ts";

test.each([
  ["redis://cache", { name: "redis://cache:6379", host: "cache", database: 0, password: undefined }],
  [
    "rediss://ada:p%2Fw%@[::1]:7000/3",
    { name: "rediss://[::1]:7000/3", host: "::1", username: "ada", password: "p/w%" },
  ],
  ["redis://:a@b@cache/", { name: "redis://cache:6379", username: undefined, password: "a@b" }],
])("%s is an address", (url, parts) => {
  expect(parseRedisAddress(url, "--queue")).toMatchObject(parts);
});

test.each(["", "cache:6379", "http://cache", "redis://", "redis://ada:12/34@cache", "redis://cache?password=x"])(
  "`%s` is none",
  (url) => expect(() => parseRedisAddress(url, "--queue")).toThrow(/^--queue is not the URL of a Redis$/),
);

describe.skipIf(!hasRedis())("on Redis", () => {
  storeContract(async () => {
    const { url } = await startRedis();
    return [(await open(url)).store, (await open(url)).store];
  });

  test.each(["question", "answer"] as const)("a commit whose %s is lost is made once", async (lost) => {
    const link = await startFlakyLink((await startRedis()).port);
    const store = patient((await open(link.url, 3600)).store, new Cancellation());
    await store.commit([adding("first")]);
    link.loses = lost;
    expect(await store.commit([adding("r"), { kind: "append", id: "r", text: "entry" }])).toBe(true);
    expect([link.loses, await store.journal("r")]).toEqual([undefined, ["entry"]]);
  });

  test("a run whose ticket was never posted gets one all the same", async () => {
    const redis = await startRedis();
    const link = await startFlakyLink(redis.port);
    const { store } = await open(link.url, 3600);
    await store.commit([adding("first")]);
    link.loses = "answer";
    await expect(store.commit([adding("r", { owner: QUEUED })])).rejects.toBeInstanceOf(StoreUnavailable);
    const tickets = (await open(redis.url, 1)).tickets(() => {});
    onTestFinished(() => tickets.close());
    expect((await eventually(() => tickets.next())).runId).toBe("r");
  });

  test("another format is refused by name, also by a handle that is already open", async () => {
    const redis = await startRedis();
    const { store } = await open(redis.url);
    await redis.ask("SET", "wflow:format", "99");
    await expect(open(redis.url)).rejects.toThrow("has format 99, and this wflow knows only 1");
    await expect(store.commit([adding("r")])).rejects.toThrow("has format 99");
    expect(await redis.ask("KEYS", "*")).toBe("wflow:format");
  });

  test("pruning leaves nothing behind, and a pruned bundle is sent again", async () => {
    const redis = await startRedis();
    const { store } = await open(redis.url);
    const ended = { status: "failed", endedAt: 1, outcome: "1", parent: "gone" } as const;
    await store.commit(Array.from({ length: 450 }, (_, n) => adding(`${n}`, ended)));
    await new Records(store, "s").set("k", "v", 1);
    await eventually(async () => (await store.get("s", "k")) === undefined);
    expect(await store.prune(2)).toBe(450);
    expect((await redis.ask("KEYS", "*")).split("\n").filter((key) => !key.endsWith(store.owner))).toEqual([
      "wflow:format",
    ]);
    await store.commit([adding("new")]);
    expect((await store.bundle("b"))?.manifest).toBe("manifest of b");
  });

  test("a full Redis takes no part of a commit, and can still be pruned", async () => {
    const redis = await startRedis();
    const { store } = await open(redis.url);
    await store.commit([adding("old", { status: "failed", endedAt: 1, outcome: "1" })]);
    await redis.ask("CONFIG", "SET", "maxmemory", "1");
    await expect(store.commit([adding("r")])).rejects.toThrow("it is out of memory");
    expect([await store.run("r"), await store.prune(2)]).toEqual([undefined, 1]);
  });
});
