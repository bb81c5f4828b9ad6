import { defineFunction, type FunctionDefinition, param } from "../../../model/function.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { isInt } from "../../../value/number.ts";
import { isTruthy } from "../../python/compare.ts";
import { toFloat } from "../../python/numbers.ts";
import { DAY, HOUR, MILLISECOND, MINUTE, readingOf, SECOND, WEEK } from "../../python/time/calendar.ts";
import { strptime } from "../../python/time/strptime.ts";
import { CalendarDate, ClockTime, DateTime, Duration, microsecondsIn } from "../../python/time/values.ts";
import { LOCAL, UTC } from "../../python/time/zones.ts";
import { flag, ofText } from "./signatures.ts";
import { date, datetime, duration, inZone, parseClockTime, time, timeOf, timespec, when } from "./when.ts";

/** The functions that make time values. */

export const UNITS = { seconds: SECOND, minutes: MINUTE, hours: HOUR, days: DAY, weeks: WEEK };

export const timestampUnit = (unit: string): bigint => (unit === "ms" ? MILLISECOND : SECOND);

const utcNow = (): DateTime => DateTime.at(BigInt(Date.now()) * MILLISECOND, UTC);

const localNow = (): DateTime => new DateTime(DateTime.at(utcNow().instant, LOCAL).microseconds);

function clock(name: string, help: string, read: () => DateTime): FunctionDefinition {
  return defineFunction({
    name,
    help,
    params: [flag("as_text"), param("timespec", timespec, "auto")],
    returns: (args) => (args.length === 0 ? datetime : when),
    volatile: true,
    run: (asText, precision) => (isTruthy(asText) ? read().isoText(precision) : read()),
  });
}

export const TIME_FUNCTIONS = [
  { ...clock("now", "The local time, with no zone; ISO text if `as_text`.", localNow), aliases: ["wall_clock"] },
  clock("utcnow", "The time in UTC; ISO text if `as_text`.", utcNow),
  defineFunction({
    name: "today",
    help: "The local date.",
    params: [],
    returns: date,
    volatile: true,
    run: () => new CalendarDate(localNow().microseconds),
  }),
  defineFunction({
    name: "datetime",
    help: "A datetime with no zone, from its fields.",
    params: [
      param("year", t.int),
      param("month", t.int),
      param("day", t.int),
      param("hour", t.int, 0),
      param("minute", t.int, 0),
      param("second", t.int, 0),
    ],
    returns: datetime,
    run(...fields) {
      const [year, month, day, hour, minute, second] = fields.map(Number);
      const reading = readingOf({ year, month, day, hour, minute, second });
      if (reading !== undefined) return new DateTime(reading);
      throw new Failure(`there is no such time as ${fields.slice(0, 3).join("-")} ${fields.slice(3).join(":")}`);
    },
  }),
  defineFunction({
    name: "to_datetime",
    help: "A datetime from ISO text or Unix seconds, moved to a zone if one is given. With no zone of its own it is UTC.",
    params: [param("when", t.union(when, t.int)), param("zone", t.nullable(t.str), null)],
    returns: datetime,
    run: (value, zone) => inZone(isInt(value) ? DateTime.at(BigInt(value) * SECOND, UTC) : timeOf(value), zone),
  }),
  defineFunction({
    name: "from_timestamp",
    help: "The datetime in UTC of a Unix time, which is in seconds unless the unit is `ms`.",
    params: [param("timestamp", t.union(t.num, t.str)), param("unit", t.str, "s")],
    returns: datetime,
    run: (value, unit) =>
      DateTime.at(microsecondsIn(typeof value === "string" ? toFloat(value) : value, timestampUnit(unit)), UTC),
  }),
  defineFunction({
    name: "set_timezone",
    help: "The same instant in an IANA zone. With no zone of its own it is local time.",
    params: [param("when", when), param("zone", t.str)],
    returns: datetime,
    run(value, zone) {
      const given = timeOf(value);
      return inZone(given.zone ? given : new DateTime(given.microseconds, LOCAL), zone);
    },
  }),
  defineFunction({
    name: "unset_timezone",
    help: "The same date and clock time, with no zone.",
    params: [param("when", when)],
    returns: datetime,
    run: (value) => new DateTime(timeOf(value).microseconds),
  }),
  defineFunction({
    name: "parse_datetime",
    help: "Reads a datetime by a `strptime` pattern, such as `%d/%m/%Y %H:%M`.",
    params: [param("text", t.str), param("pattern", t.str)],
    returns: datetime,
    run: strptime,
  }),
  ofText("parse_time", time, "Reads a time of day, such as `9:30` or `17:45:10`.", parseClockTime),
  defineFunction({
    name: "to_time",
    help: "The time of day, with no zone.",
    params: [param("when", when)],
    returns: time,
    run: (value) => new ClockTime(timeOf(value).microseconds),
  }),
  ...Object.entries(UNITS).map(([name, unit]) =>
    defineFunction({
      name,
      help: `A duration of so many ${name}.`,
      params: [param("count", t.num)],
      returns: duration,
      run: (count) => new Duration(microsecondsIn(count, unit)),
    }),
  ),
];
