import fs from "node:fs";
import os from "node:os";
import type { XEvent } from "x11";
import { pollUntil } from "../../sleep.ts";
import type { Connection } from "./connection.ts";
import { activeWindow, atomOf, readNumbers, readText } from "./properties.ts";

export const PATIENCE = 10_000;
const POLL = 10;
const SUBSTRUCTURE_NOTIFY = 1 << 19;

/** A program that never sleeps has come to its events once it has run for so many hundredths of a second. */
const AMPLE_WORK = 50;

let lastPing = 0;

/**
 * Waits for the window in focus to get through the events that were sent to it. False if it is seen not to, and true
 * where there is no way to see.
 */
export async function awaitCatchingUp(x: Connection, signal: AbortSignal | undefined): Promise<boolean> {
  const window = await activeWindow(x);
  if (!window) return true;
  const protocols = await readNumbers(x, window, "WM_PROTOCOLS");
  if (protocols?.includes(await atomOf(x, "_NET_WM_PING"))) return ping(x, window, signal);
  const [pid] = (await readNumbers(x, window, "_NET_WM_PID")) ?? [];
  const isLocal = (await readText(x, window, "WM_CLIENT_MACHINE")) === os.hostname();
  return pid === undefined || !isLocal || awaitIdle(x, pid, signal);
}

/** A window takes its events in order, so its answer comes after the keys. It sends that to the root. */
async function ping(x: Connection, window: number, signal: AbortSignal | undefined): Promise<boolean> {
  const message = [await atomOf(x, "_NET_WM_PING"), ++lastPing, window];
  const type = await atomOf(x, "WM_PROTOCOLS");
  let hasAnswered = false;
  const hear = ({ data }: XEvent): void => {
    hasAnswered ||= message.every((word, index) => data?.[index] === word);
  };
  x.client.on("event", hear);
  x.client.ChangeWindowAttributes(x.root, { eventMask: SUBSTRUCTURE_NOTIFY });
  x.client.SendClientMessage(window, window, type, 32, message, 0);
  // The keys may have closed the window, or opened another that now has to be answered.
  const isSettled = async (): Promise<boolean> => hasAnswered || (await activeWindow(x)) !== window;
  return pollUntil(isSettled, { every: POLL, within: PATIENCE, signal }).finally(() => {
    x.client.off("event", hear);
    x.client.ChangeWindowAttributes(x.root, { eventMask: 0 });
  });
}

/** For a window that takes no ping, such as xterm. A program with events to read is not asleep, but for replies. */
function awaitIdle(x: Connection, pid: number, signal: AbortSignal | undefined): Promise<boolean> {
  const first = activityOf(pid);
  let wasAsleep = false;
  async function isIdle(): Promise<boolean> {
    await x.sync();
    const now = activityOf(pid);
    if (!first || !now || now.work - first.work >= AMPLE_WORK || (wasAsleep && now.isAsleep)) return true;
    wasAsleep = now.isAsleep;
    return false;
  }
  return pollUntil(isIdle, { every: POLL, within: PATIENCE, signal });
}

/** Undefined when the process has ended, or the system does not tell. */
function activityOf(pid: number): { isAsleep: boolean; work: number } | undefined {
  try {
    const line = fs.readFileSync(`/proc/${pid}/stat`, "latin1");
    // The fields after the program's name, which may hold anything.
    const { 0: state, 11: userTime, 12: systemTime } = line.slice(line.lastIndexOf(")") + 2).split(" ");
    return state === "Z" ? undefined : { isAsleep: state === "S", work: Number(userTime) + Number(systemTime) };
  } catch {
    return undefined;
  }
}
