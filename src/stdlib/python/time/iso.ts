import { isoWeekReading, readingOf } from "./calendar.ts";
import { DateTime } from "./values.ts";
import { parseOffset, UTC } from "./zones.ts";

const CALENDAR_DAY = String.raw`(?<dash>-?)(?<month>\d\d)\k<dash>(?<day>\d\d)`;
const WEEK_DAY = String.raw`(?<weekDash>-?)W(?<week>\d\d)(?:\k<weekDash>(?<weekday>[1-7]))?`;
const CLOCK = String.raw`(?<hour>\d\d)(?:(?<colon>:?)(?<minute>\d\d)(?:\k<colon>(?<second>\d\d))?)?(?:[.,](?<fraction>\d+))?`;
const OFFSET = String.raw` ?(?<offset>Z|[+-]\d\d(?:(?::\d\d){0,2}|(?:\d\d){1,2}))`;
const ISO_DATETIME = new RegExp(
  String.raw`^(?<year>\d{4})(?:${CALENDAR_DAY}|${WEEK_DAY})(?:.${CLOCK}(?:${OFFSET})?)?$`,
  "su",
);

/** The shape that nearly all times have. It is read by position, which is several times quicker. */
const USUAL_SHAPE = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?$/;
const ZERO = "0".charCodeAt(0);

export const fractionToMicroseconds = (digits: string): number => Number(digits.slice(0, 6).padEnd(6, "0"));

/** Python's `datetime.fromisoformat`; undefined for text that it refuses. */
export function parseIsoDatetime(text: string): DateTime | undefined {
  const usual = USUAL_SHAPE.exec(text);
  if (usual) return readUsualShape(text, usual[1], usual[2]);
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
  return midnight === undefined || clock === undefined ? undefined : withOffset(midnight + clock, offset);
}

function readUsualShape(text: string, fraction: string | undefined, offset: string | undefined): DateTime | undefined {
  const pairAt = (at: number): number => (text.charCodeAt(at) - ZERO) * 10 + text.charCodeAt(at + 1) - ZERO;
  const reading = readingOf({
    year: pairAt(0) * 100 + pairAt(2),
    month: pairAt(5),
    day: pairAt(8),
    hour: pairAt(11),
    minute: pairAt(14),
    second: pairAt(17),
    microsecond: fraction ? fractionToMicroseconds(fraction) : 0,
  });
  return reading === undefined ? undefined : withOffset(reading, offset);
}

function withOffset(reading: bigint, offset: string | undefined): DateTime | undefined {
  if (offset === undefined) return new DateTime(reading);
  const zone = offset === "Z" ? UTC : parseOffset(offset);
  return zone && new DateTime(reading, zone);
}
