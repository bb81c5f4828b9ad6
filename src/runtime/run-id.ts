import { randomUUID } from "node:crypto";

const LAST_IN_A_MILLISECOND = 0xfff;

let [time, count] = [0, 0];

/** A version 7 UUID. Ids sort by age, which orders listings and lets the store append to its indexes. */
export function newRunId(): string {
  const now = Date.now();
  if (now > time) [time, count] = [now, 0];
  else if (count === LAST_IN_A_MILLISECOND) [time, count] = [time + 1, 0];
  else count++;
  const digits = time.toString(16).padStart(12, "0");
  const order = count.toString(16).padStart(3, "0");
  return `${digits.slice(0, 8)}-${digits.slice(8)}-7${order}-${randomUUID().slice(19)}`;
}
