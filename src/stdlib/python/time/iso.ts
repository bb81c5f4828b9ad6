import { isoWeekReading, readingOf } from "./calendar.ts";
import { DateTime } from "./values.ts";
import { parseOffset } from "./zones.ts";

const CALENDAR_DAY = String.raw`(?<dash>-?)(?<month>\d\d)\k<dash>(?<day>\d\d)`;
const WEEK_DAY = String.raw`(?<weekDash>-?)W(?<week>\d\d)(?:\k<weekDash>(?<weekday>[1-7]))?`;
const CLOCK = String.raw`(?<hour>\d\d)(?:(?<colon>:?)(?<minute>\d\d)(?:\k<colon>(?<second>\d\d))?)?(?:[.,](?<fraction>\d+))?`;
const OFFSET = String.raw` ?(?<offset>Z|[+-]\d\d(?:(?::\d\d){0,2}|(?:\d\d){1,2}))`;
const ISO_DATETIME = new RegExp(
  String.raw`^(?<year>\d{4})(?:${CALENDAR_DAY}|${WEEK_DAY})(?:.${CLOCK}(?:${OFFSET})?)?$`,
  "su",
);

export const fractionToMicroseconds = (digits: string): number => Number(digits.slice(0, 6).padEnd(6, "0"));

/** Python's `datetime.fromisoformat`; undefined for text that it refuses. */
export function parseIsoDatetime(text: string): DateTime | undefined {
  const groups = ISO_DATETIME.exec(text)?.groups;
  if (!groups) return undefined;
  const { year, month, day, week, weekday = 1, hour = 0, minute = 0, second = 0, fraction = "", offset } = groups;
  const midnight =
    week === undefined
      ? readingOf({ year: Number(year), month: Number(month), day: Number(day) })
      : isoWeekReading(Number(year), Number(week), Number(weekday) - 1);
  const clock = readingOf({
    hour: Number(hour),
    minute: Number(minute),
    second: Number(second),
    microsecond: fractionToMicroseconds(fraction),
  });
  const zone = offset === undefined ? undefined : parseOffset(offset);
  if (midnight === undefined || clock === undefined || (offset && !zone)) return undefined;
  return new DateTime(midnight + clock, zone);
}
