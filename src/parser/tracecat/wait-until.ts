import { Failure } from "../../source/errors.ts";
import { instantOf, parseIsoTime } from "../iso-time.ts";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const UNITS: Readonly<Record<string, number>> = { s: 1000, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };

const RELATIVE = /^(in )?(\d+(?:\.\d+)?) ?((?:second|minute|hour|day|week)s?|[smhdw])( ago)?$/;
const DAY_AND_CLOCK = /^(?:(.+) )?(today|tomorrow)(?: (.+))?$/;
const CLOCK = /^(?:at )?(\d\d?)(?::([0-5]\d)(?::([0-5]\d))?)? ?(am|pm)?$/;

/** The instant that a `wait_until` names, in milliseconds since the epoch. Everything is read in UTC. */
export function parseWaitUntil(text: string, now: number): number {
  const iso = parseIsoTime(text.trim());
  const words = text.trim().toLowerCase().replaceAll(/\s+/g, " ");
  const instant = iso ? instantOf(iso) : words === "now" ? now : (relative(words, now) ?? dayAndClock(words, now));
  if (instant !== undefined) return instant;
  throw new Failure(`\`wait_until\` cannot read the time \`${text}\``, {
    hint: "write an ISO 8601 time, `in 10 minutes`, or `tomorrow at 9am`",
  });
}

function relative(words: string, now: number): number | undefined {
  const [, future, amount, unit = "", past] = RELATIVE.exec(words) ?? [];
  if (amount === undefined || (future && past)) return undefined;
  return now + (future ? 1 : -1) * Number(amount) * (UNITS[unit.charAt(0)] ?? 0);
}

function dayAndClock(words: string, now: number): number | undefined {
  const [, before, day, after] = DAY_AND_CLOCK.exec(words) ?? [];
  if (day === undefined || (before && after)) return undefined;
  const sameTime = day === "tomorrow" ? now + DAY : now;
  const clock = before ?? after;
  if (clock === undefined) return sameTime;
  const [, hour, minute = "0", second = "0", half] = CLOCK.exec(clock) ?? [];
  if (hour === undefined || Number(hour) > (half ? 12 : 23)) return undefined;
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  return sameTime - (sameTime % DAY) + hours * HOUR + Number(minute) * MINUTE + Number(second) * 1000;
}
