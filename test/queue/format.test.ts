import fs from "node:fs";
import { expect, test } from "vitest";
import { hook, Served } from "../serve/rig.ts";
import { hasRedis, startRedis } from "../support/redis.ts";
import { eventually, jsonLines, Sandbox } from "../support/sandbox.ts";
import { startWorker } from "./rig.ts";

/**
 * The commands that fill a Redis as the first release left it, with one run ended, one asleep and one queued. Every
 * later release must read it, so it never changes.
 */
const SAMPLE = fs.readFileSync(new URL("../store/format-1/redis.ndjson", import.meta.url), "utf8");

test.skipIf(!hasRedis())("a Redis of format 1 keeps its webhook's secret, and its runs go on", async () => {
  const [redis, box] = [await startRedis(), new Sandbox({ "flows/hold.yaml": hook() })];
  for (const command of jsonLines(SAMPLE)) await redis.ask(...command);
  const env = { WFLOW_QUEUE: redis.url, WFLOW_KEEP_DAYS: "100000" };
  Object.assign(box.env, env);
  await startWorker(redis.url, [], { env });
  const list = async () => jsonLines((await box.wflow(["runs", "list", "--json"])).stdout).toReversed();
  await eventually(async () => (await list()).every(({ status }) => status === "succeeded"));
  const [first, second] = Array.from(SAMPLE.matchAll(/\\"turn\\":0,\\"value\\":\\"([\w-]+)/g), ([, chance]) => chance);
  expect((await list()).map(({ result }) => result)).toEqual([
    { id: first, pause: null, n: 1 },
    { id: second, pause: "woken", n: 2 },
    { id: expect.any(String), pause: null, n: 3 },
  ]);
  const [, secret] = /secret\\":\\"(\w+)/.exec(SAMPLE) ?? [];
  const served = await Served.start(box);
  expect((await served.send(`/webhooks/hold/${secret}/wait?unwrap=true`, { body: "4" })).json).toBe(4);
});
