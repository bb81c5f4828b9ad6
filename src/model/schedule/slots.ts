import type { CalendarInterval, Cron, ElapsedInterval, Schedule, Timing } from "../schedule.ts";
import { nextCronReading } from "./cron-readings.ts";
import { DAY, daysInMonth, instantOfReading, nextClockChange, offsetAt, readingAt } from "./zone.ts";

/** The end of the year 9999, past which ISO 8601 cannot go. */
const END_OF_TIME = 253_402_300_799_999;

/** The first slot strictly after an instant; undefined when the schedule has ended. */
export function nextSlot(
  { timing, start = -Infinity, end = END_OF_TIME }: Schedule,
  after: number,
): number | undefined {
  const slot = nextOf(timing, Math.max(after, Math.ceil(start) - 1));
  return slot !== undefined && slot <= end ? slot : undefined;
}

export function* slotsAfter(schedule: Schedule, after: number): Generator<number> {
  for (let slot = nextSlot(schedule, after); slot !== undefined; slot = nextSlot(schedule, slot)) yield slot;
}

/** The last slot after `after` and no later than `until`. Halving finds it at once, even among years of seconds. */
export function latestSlot(schedule: Schedule, after: number, until: number): number | undefined {
  let latest: number | undefined;
  for (let [low, high] = [after, until]; low < high;) {
    const middle = Math.floor((low + high) / 2);
    const slot = nextSlot(schedule, middle);
    if (slot !== undefined && slot <= until) latest = low = slot;
    else high = middle;
  }
  return latest;
}

/** As `2027-01-05T12:00:00Z`, with milliseconds only when it has some. */
export const slotText = (slot: number): string => new Date(slot).toISOString().replace(".000Z", "Z");

function nextOf(timing: Timing, after: number): number | undefined {
  switch (timing.kind) {
    case "once":
      return timing.at > after ? timing.at : undefined;
    case "elapsed":
      return nextElapsed(timing, after);
    case "calendar":
      return nextOnWallClock(timing.zone, after, (reading) => nextCalendarReading(timing, reading));
    case "cron":
      if (timing.hours.length === 24) return nextThroughClockChanges(timing, after);
      return nextOnWallClock(timing.zone, after, (reading) => nextCronReading(timing, reading));
  }
}

function nextElapsed({ anchor, milliseconds }: ElapsedInterval, after: number): number {
  return after < anchor ? anchor : anchor + (Math.floor((after - anchor) / milliseconds) + 1) * milliseconds;
}

/** Each reading fires once, when the clocks first reach it. */
function nextOnWallClock(zone: string, after: number, next: (after: number) => number | undefined): number | undefined {
  let reading = next(readingAt(after, zone));
  while (reading !== undefined && reading <= END_OF_TIME) {
    const instant = instantOfReading(reading, zone);
    if (instant > after) return instant;
    reading = next(reading);
  }
  return undefined;
}

/** Fires whenever the clocks show a match: on both passes of a repeated hour, and never in a skipped one. */
function nextThroughClockChanges(cron: Cron, after: number): number | undefined {
  for (let from = after + 1; ;) {
    const offset = offsetAt(from, cron.zone);
    const reading = nextCronReading(cron, from + offset - 1);
    const change = nextClockChange(from, cron.zone);
    if (reading === undefined) return undefined;
    if (reading - offset < change) return reading - offset;
    from = change;
  }
}

function nextCalendarReading({ anchor, count, unit }: CalendarInterval, after: number): number {
  if (unit === "day" || after < anchor)
    return nextElapsed({ kind: "elapsed", anchor, milliseconds: count * DAY }, after);
  const [first, now] = [new Date(anchor), new Date(after)];
  const months = (now.getUTCFullYear() - first.getUTCFullYear()) * 12 + now.getUTCMonth() - first.getUTCMonth();
  const passed = months - (months % count);
  const reading = addMonths(first, passed);
  return reading > after ? reading : addMonths(first, passed + count);
}

function addMonths(date: Date, months: number): number {
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + months];
  return new Date(date).setUTCFullYear(year, month, Math.min(date.getUTCDate(), daysInMonth(year, month + 1)));
}
