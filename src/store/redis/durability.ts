import { setTimeout as pause } from "node:timers/promises";
import { Failure } from "../../source/errors.ts";
import { formatDuration } from "../../source/wording.ts";
import type { Connection, Info } from "./connection.ts";
import { unusable } from "./faults.ts";

/** Under `appendfsync everysec`, what has been written for this long starts a sync, unless one is under way. */
const SYNC_INTERVAL = 1050;
const PAUSE_BETWEEN_LOOKS = 10;
const PATIENCE = 60_000;

/** The settings under which `awaitDurability` would prove nothing, each with its remedy. */
export async function risksOf(connection: Connection): Promise<string[]> {
  const info = await connection.info();
  const policy = info.get("maxmemory_policy") ?? "noeviction";
  const risks = [
    keepsFile(info) ? await riskInSyncing(connection) : "Redis keeps no append-only file (set `appendonly yes`)",
    policy === "noeviction" ? undefined : `Redis may evict keys by ${policy} (set \`maxmemory-policy noeviction\`)`,
  ];
  return risks.filter((risk) => risk !== undefined);
}

async function riskInSyncing(connection: Connection): Promise<string | undefined> {
  const policy = await connection.setting("appendfsync");
  if (policy === undefined) return "Redis does not tell whether it syncs its append-only file (allow `CONFIG GET`)";
  if (policy === "no") return "Redis never syncs its append-only file (set `appendfsync always`)";
  if ((await connection.setting("no-appendfsync-on-rewrite")) !== "yes") return undefined;
  return "Redis stops syncing its append-only file while it saves (set `no-appendfsync-on-rewrite no`)";
}

/** Whether Redis acknowledges a write first, and syncs it a moment later. */
export const syncsLate = async (connection: Connection): Promise<boolean> =>
  keepsFile(await connection.info()) && (await connection.setting("appendfsync")) === "everysec";

/**
 * Settles once all that Redis has acknowledged is on its disk and in its replicas. Redis 7.0 cannot be asked for a
 * sync, so this watches for one. `write` must change something in Redis.
 */
export async function awaitDurability(connection: Connection, write: () => Promise<unknown>): Promise<void> {
  const start = await connection.info();
  const deadline = performance.now() + PATIENCE;

  async function look(): Promise<Info> {
    const info = await connection.info();
    if (info.get("run_id") === start.get("run_id")) return info;
    throw unusable(connection.address, "it has restarted");
  }

  async function until(holds: (now: Info, before: Info) => boolean, otherwise: string): Promise<void> {
    for (let before: Info | undefined; performance.now() < deadline; await pause(PAUSE_BETWEEN_LOOKS)) {
      const now = await look();
      if (holds(now, before ?? now)) return;
      before = now;
    }
    throw new Failure(`${otherwise} within ${formatDuration(PATIENCE)}, so the transaction is held back`);
  }

  if (await syncsLate(connection)) {
    // A sync that is under way may have begun too early. The next covers all, and is over when Redis rests again.
    await until(hasRested, "Redis has not written its append-only file");
    await pause(SYNC_INTERVAL);
    await write();
    await until(hasRested, "Redis has not synced its append-only file");
  }
  const written = Number(start.get("master_repl_offset"));
  await until((now) => replicaOffsets(now).every((offset) => offset >= written), "a replica has not caught up");
}

const keepsFile = (info: Info): boolean => info.get("aof_enabled") === "1";

/** Whether, at some moment from one look to the next, Redis had written all it had and no sync was under way. */
function hasRested(now: Info, before: Info): boolean {
  const isSound = (info: Info): boolean =>
    info.get("aof_last_write_status") === "ok" && info.get("aof_rewrite_in_progress") === "0";
  const isSame = (field: string): boolean => now.get(field) === before.get(field);
  if (!isSound(now) || !isSound(before) || !isSame("aof_rewrites")) return false;
  if (now.get("aof_buffer_length") === "0" && now.get("aof_pending_bio_fsync") === "0") return true;
  // A busy Redis is never seen idle. But it writes only between syncs, or else counts the write as delayed.
  return !isSame("aof_current_size") && isSame("aof_delayed_fsync");
}

/** How much each replica has taken. One that is still loading its first copy will get all that follows. */
const replicaOffsets = (info: Info): number[] =>
  [...info]
    .filter(([field, text]) => /^slave\d+$/.test(field) && text.includes("state=online"))
    .map(([, text]) => Number(/\boffset=(\d+)/.exec(text)?.[1]));
