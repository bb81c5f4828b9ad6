import { setTimeout as sleep } from "node:timers/promises";

const GRACE = 900;
const POLL = 10;

/** Whether any process of the group was there to get the signal. */
function signalGroup(leader: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(process.platform === "win32" ? leader : -leader, signal);
  } catch {
    return false;
  }
}

/** Tells a whole process group to end, waits briefly for it, and kills what is left. */
export async function endGroup(leader: number): Promise<void> {
  signalGroup(leader, "SIGTERM");
  for (const start = performance.now(); signalGroup(leader, 0); await sleep(POLL)) {
    if (performance.now() - start >= GRACE) return void signalGroup(leader, "SIGKILL");
  }
}
