import { setImmediate as nextTurn } from "node:timers/promises";
import { pollUntil } from "./sleep.ts";

const GRACE = 900;
const POLL = 10;

/** An option for `spawn`. In a group of its own, a child is ended with all that it starts, and only when we say so. */
export const OWN_GROUP = { detached: process.platform !== "win32" } as const;

/** Whether any process of the group was there to get the signal. */
function signalGroup(leader: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(OWN_GROUP.detached ? -leader : leader, signal);
  } catch {
    return false;
  }
}

/** Tells a whole process group to end, waits briefly for it, and kills what is left. */
export async function endGroup(leader: number): Promise<void> {
  signalGroup(leader, "SIGTERM");
  const hasEnded = await pollUntil(() => !signalGroup(leader, 0), { every: POLL, within: GRACE });
  if (!hasEnded) signalGroup(leader, "SIGKILL");
}

/** Lets what a child has written so far be read. Two turns are sure to include one poll for input. */
export async function drainPipes(): Promise<void> {
  await nextTurn();
  await nextTurn();
}
