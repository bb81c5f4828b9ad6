import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import type { Queue } from "../../src/store/queue.ts";
import { QUEUED } from "../../src/store/store.ts";
import { adding } from "../store/contract.ts";
import { hasRedis, startRedis } from "../support/redis.ts";
import { eventually } from "../support/sandbox.ts";
import { open, startFlakyLink } from "./link.ts";

function ticketsOf(queue: Queue) {
  const tickets = queue.tickets(() => {});
  onTestFinished(() => tickets.close());
  return tickets;
}

describe.skipIf(!hasRedis())("a worker's connection", () => {
  test("prints nothing when it is closed while Redis is away", async () => {
    const printed = vi.spyOn(console, "error");
    const redis = await startRedis();
    const tickets = ticketsOf(await open(redis.url));
    await tickets.next();
    void tickets.next();
    await redis.kill();
    // Long enough for BullMQ to start waiting for Redis, and then for its client to try again.
    await sleep(2500);
    await tickets.close();
    await sleep(600);
    expect(printed).not.toHaveBeenCalled();
  });

  test("keeps no ticket that comes while it closes", async () => {
    const redis = await startRedis();
    const other = await open(redis.url);
    await other.store.commit([adding("r", { owner: QUEUED })]);
    for (let round = 0; round < 5; round++) {
      const leaving = await open(redis.url);
      const tickets = leaving.tickets(() => {});
      const ticket = await eventually(() => tickets.next());
      ticket.putBack();
      const drawing = tickets.next();
      await tickets.close();
      await leaving.close();
      expect([await drawing, await other.counts()]).toEqual([undefined, { waiting: 1, held: 0, delayed: 0 }]);
    }
  });

  test("is replaced when it goes silent", async () => {
    const redis = await startRedis();
    const link = await startFlakyLink(redis.port);
    const tickets = ticketsOf(await open(link.url));
    await tickets.next();
    link.fallSilent();
    await (await open(redis.url)).store.commit([adding("r", { owner: QUEUED })]);
    expect((await eventually(() => tickets.next())).runId).toBe("r");
  });

  test("comes up although Redis went away as the worker started", async () => {
    const redis = await startRedis();
    const queue = await open(redis.url);
    await redis.kill();
    const tickets = ticketsOf(queue);
    await tickets.next();
    await redis.start();
    const { store } = await open(redis.url);
    for (const id of ["first", "second"]) {
      await store.commit([adding(id, { owner: QUEUED })]);
      expect((await eventually(() => tickets.next())).runId).toBe(id);
      await tickets.next();
    }
  });
});

describe.skipIf(!hasRedis())("a lease that has run out", () => {
  test("proves nothing to a newcomer while Redis has only just started", async () => {
    const redis = await startRedis();
    const { store } = await open(redis.url, 3600);
    await store.commit([]);
    await redis.ask("DEL", `wflow:owner:${store.owner}`);
    expect(await (await open(redis.url)).store.isAlive(store.owner)).toBe(true);
  });

  test("proves nothing while Redis is full, but does once it has taken writes for a whole lease", async () => {
    const redis = await startRedis();
    const link = await startFlakyLink(redis.port);
    const [{ store: silent }, { store }] = [await open(link.url, 2), await open(redis.url, 2)];
    await Promise.all([silent.commit([]), store.commit([])]);
    await redis.ask("CONFIG", "SET", "maxmemory", "1");
    await eventually(async () => (await redis.ask("KEYS", "wflow:owner:*")) === "");
    expect(await store.isAlive(silent.owner)).toBe(true);
    link.fallSilent();
    await redis.ask("CONFIG", "SET", "maxmemory", "0");
    await eventually(async () => !(await store.isAlive(silent.owner)));
  });
});
