import { cachedByText } from "../../../source/cache.ts";
import { checkTextLength } from "../../../value/size.ts";
import { floorQuotient } from "../exact.ts";
import {
  DAY_NAMES,
  dayOfYear,
  dayReading,
  type Fields,
  fieldsOf,
  isoWeekOf,
  MONTH_NAMES,
  padded,
  SECOND,
  weekdayOf,
} from "./calendar.ts";
import { type CalendarDate, ClockTime, DateTime } from "./values.ts";
import { abbreviationOf } from "./zone-abbreviations.ts";
import { LOCAL, offsetText } from "./zones.ts";

/** Directives that stand for several others, in formatting and in parsing. */
export const COMPOUNDS: Readonly<Record<string, string>> = {
  c: "%a %b %e %H:%M:%S %Y",
  x: "%m/%d/%y",
  X: "%H:%M:%S",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  T: "%H:%M:%S",
  R: "%H:%M",
  r: "%I:%M:%S %p",
  h: "%b",
};

interface Moment extends Fields {
  readonly time: DateTime;
  readonly reading: bigint;
  readonly weekday: number;
}

/** Text, or a number with the width and the character that it is padded with. */
type Written = string | readonly [value: number, width: number, fill?: " "];

const weekOfYear = (reading: bigint, daysIntoWeek: number): number =>
  Math.floor((dayOfYear(reading) + 6 - daysIntoWeek) / 7);

const DIRECTIVES: Readonly<Record<string, (moment: Moment) => Written>> = {
  Y: ({ year }) => [year, 1],
  y: ({ year }) => [year % 100, 2],
  C: ({ year }) => [Math.floor(year / 100), 2],
  G: ({ reading }) => [isoWeekOf(reading).year, 1],
  g: ({ reading }) => [isoWeekOf(reading).year % 100, 2],
  m: ({ month }) => [month, 2],
  B: ({ month }) => MONTH_NAMES[month - 1] ?? "",
  b: ({ month }) => MONTH_NAMES[month - 1]?.slice(0, 3) ?? "",
  V: ({ reading }) => [isoWeekOf(reading).week, 2],
  U: ({ reading, weekday }) => [weekOfYear(reading, (weekday + 1) % 7), 2],
  W: ({ reading, weekday }) => [weekOfYear(reading, weekday), 2],
  d: ({ day }) => [day, 2],
  e: ({ day }) => [day, 2, " "],
  j: ({ reading }) => [dayOfYear(reading), 3],
  A: ({ weekday }) => DAY_NAMES[weekday] ?? "",
  a: ({ weekday }) => DAY_NAMES[weekday]?.slice(0, 3) ?? "",
  u: ({ weekday }) => [weekday + 1, 1],
  w: ({ weekday }) => [(weekday + 1) % 7, 1],
  H: ({ hour }) => [hour, 2],
  k: ({ hour }) => [hour, 2, " "],
  I: ({ hour }) => [hour % 12 || 12, 2],
  l: ({ hour }) => [hour % 12 || 12, 2, " "],
  p: ({ hour }) => (hour < 12 ? "AM" : "PM"),
  P: ({ hour }) => (hour < 12 ? "am" : "pm"),
  M: ({ minute }) => [minute, 2],
  S: ({ second }) => [second, 2],
  f: ({ microsecond }) => padded(microsecond, 6),
  s: ({ time, reading }) => String(floorQuotient((time.zone ? time : new DateTime(reading, LOCAL)).instant, SECOND)),
  z: ({ time }) => (time.zone ? offsetText(time.offset, "") : ""),
  ":z": ({ time }) => (time.zone ? offsetText(time.offset) : ""),
  Z: ({ time }) => zoneText(time),
  n: () => "\n",
  t: () => "\t",
  "%": () => "%",
};

function zoneText({ zone, offset, instant }: DateTime): string {
  if (zone?.name) return abbreviationOf(zone.name, instant, offset);
  return zone ? `UTC${offset === 0n ? "" : offsetText(offset)}` : "";
}

type Writer = (moment: Moment) => string;

const writerOfPattern = cachedByText((pattern): Writer => {
  // The directives are at the odd places.
  const parts = pattern.split(/(%[-_0^]?(?::z|[A-Za-z%]))/);
  const writers = parts.map((part, index) => (index % 2 === 1 ? writerOfDirective(part) : () => part));
  return (moment) => writers.reduce((text, write) => text + write(moment), "");
});

function writerOfDirective(directive: string): Writer {
  const [, flag, name = ""] = /^%([-_0^]?)(.+)/.exec(directive) ?? [];
  const compound = COMPOUNDS[name];
  const write = compound ? writerOfPattern(compound) : (DIRECTIVES[name] ?? (() => directive));
  return (moment) => {
    const written = write(moment);
    if (typeof written === "string") return flag === "^" ? written.toUpperCase() : written;
    const [number, width, usualFill = "0"] = written;
    return String(number).padStart(flag === "-" ? 0 : width, flag === "_" ? " " : flag === "0" ? "0" : usualFill);
  };
}

/** C's `strftime` in English. As there, a directive that is not known stays as it is. */
export function strftime(value: DateTime | CalendarDate | ClockTime, pattern: string): string {
  const reading = value.microseconds + (value instanceof ClockTime ? dayReading(1900, 1, 1) : 0n);
  const time = value instanceof DateTime ? value : new DateTime(reading);
  const { year, month, day, hour, minute, second, microsecond } = fieldsOf(reading);
  const moment = { time, reading, weekday: weekdayOf(reading), year, month, day, hour, minute, second, microsecond };
  const text = writerOfPattern(pattern)(moment);
  checkTextLength(text.length);
  return text;
}
