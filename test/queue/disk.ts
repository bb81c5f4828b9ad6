import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { startRedis } from "../support/redis.ts";
import { hasRig } from "../support/rigs.ts";
import { eventually, Sandbox } from "../support/sandbox.ts";

const APPEND_ONLY_FILE = "appendonlydir/appendonly.aof.1.incr.aof";

export const hasRedisOnDisk = () => hasRig({ "redis-server": "redis-server", cc: "build-essential" });

/** A Redis on a disk that can be slowed, and whose power can be cut. */
export async function startRedisOnDisk(...settings: string[]) {
  const box = new Sandbox({ synced: "0" });
  const source = path.join(import.meta.dirname, "disk.c");
  expect(await box.start("cc", ["-shared", "-fPIC", "-o", "disk.so", source]).ended).toMatchObject({ status: 0 });
  box.env["LD_PRELOAD"] = box.path("disk.so");
  const redis = await startRedis(() => settings, box);
  return {
    ...redis,
    slowDisk: (milliseconds: number) => box.write({ delay: `${milliseconds}` }),
    /** Waits until all that has been written so far is synced. */
    async synced() {
      const { size } = fs.statSync(box.path(APPEND_ONLY_FILE));
      await eventually(() => Number(box.read("synced")) >= size);
    },
    /** All that was written but not synced is lost. */
    async cutPower() {
      await redis.kill();
      fs.truncateSync(box.path(APPEND_ONLY_FILE), Number(box.read("synced")));
      box.write({ delay: "0" });
    },
  };
}
