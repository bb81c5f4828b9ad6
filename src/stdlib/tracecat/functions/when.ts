import { describeValue } from "../../../model/type-faults.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { readingOf } from "../../python/time/calendar.ts";
import { parseIsoDatetime } from "../../python/time/iso.ts";
import { type CalendarDate, ClockTime, DateTime, type Duration } from "../../python/time/values.ts";
import { zoneNamed } from "../../python/time/zones.ts";

/** How the time functions take their arguments. */

export const datetime = t.boxed<DateTime>("datetime");
export const date = t.boxed<CalendarDate>("date");
export const time = t.boxed<ClockTime>("time");
export const duration = t.boxed<Duration>("duration");

/** A datetime, or ISO text for one. */
export const when = t.union(datetime, t.str);
export const whenOrDate = t.union(datetime, date, t.str);

export const timespec = t.enum("auto", "hours", "minutes", "seconds", "milliseconds", "microseconds");

/** Reads ISO text, and leaves a time value as it is. */
export function timeOf<T extends DateTime | CalendarDate>(value: T | string): T | DateTime {
  const parsed = typeof value === "string" ? parseIsoDatetime(value) : value;
  if (parsed) return parsed;
  throw new Failure(`${describeValue(value)} is not an ISO 8601 time`, {
    hint: "write it like `2030-01-02T03:04:05Z`, or read it with `FN.parse_datetime(text, pattern)`",
  });
}

/** The same instant in a zone, if one is named. A naive value is taken as UTC. */
export const inZone = (value: DateTime, zone: string | null): DateTime =>
  zone === null ? value : DateTime.at(value.instant, zoneNamed(zone));

export function parseClockTime(text: string): ClockTime {
  const [, hour, minute, second = 0] = /^(\d\d?):(\d\d?)(?::(\d\d?))?$/.exec(text) ?? [];
  const reading = readingOf({ hour: Number(hour), minute: Number(minute), second: Number(second) });
  if (reading !== undefined) return new ClockTime(reading);
  throw new Failure(`${describeValue(text)} is not a time of day`, { hint: "write it like `09:30` or `17:45:10`" });
}
