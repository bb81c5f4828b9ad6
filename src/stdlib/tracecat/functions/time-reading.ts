import { defineFunction, type FunctionDefinition, param } from "../../../model/function.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { floatOf, intOf } from "../../../value/number.ts";
import { isTruthy } from "../../python/compare.ts";
import { floatQuotient } from "../../python/exact.ts";
import { timeBetween } from "../../python/time/arithmetic.ts";
import {
  DAY_NAMES,
  dayReading,
  fieldsOf,
  MONTH_NAMES,
  SECOND,
  timeOfDay,
  weekdayOf,
} from "../../python/time/calendar.ts";
import { strftime } from "../../python/time/strftime.ts";
import { flag } from "./signatures.ts";
import { timestampUnit, UNITS } from "./time.ts";
import { inZone, parseClockTime, timeOf, timespec, when, whenOrDate } from "./when.ts";

/** The functions that turn time values into numbers and text. */

const SATURDAY = 5;
const FILETIME_EPOCH = dayReading(1601, 1, 1);

const field = (name: "year" | "day" | "hour" | "minute" | "second", type: typeof whenOrDate): FunctionDefinition =>
  defineFunction({
    name: `get_${name}`,
    help: `The ${name === "day" ? "day of the month" : name}, as the value's own zone has it.`,
    params: [param("when", type)],
    returns: t.int,
    run: (value) => fieldsOf(timeOf(value).microseconds)[name],
  });

function namedField(
  name: string,
  help: string,
  names: readonly string[],
  first: number,
  numberOf: (reading: bigint) => number,
): FunctionDefinition {
  return defineFunction({
    name,
    help,
    params: [param("when", whenOrDate), param("style", t.enum("number", "full", "short"), "number")],
    returns: (args) => (args.length < 2 ? t.int : t.union(t.int, t.str)),
    run(value, style) {
      const number = numberOf(timeOf(value).microseconds);
      return style === "number" ? number : (names[number - first] ?? "").slice(0, style === "short" ? 3 : undefined);
    },
  });
}

const between = ([name, unit]: [string, bigint]): FunctionDefinition =>
  defineFunction({
    name: `${name}_between`,
    help: `The ${name} from \`start\` to \`end\`; negative when \`end\` is the earlier.`,
    params: [param("start", whenOrDate), param("end", whenOrDate)],
    returns: t.float,
    run(start, end) {
      const [from, to] = [timeOf(start), timeOf(end)];
      if (from.typeName !== to.typeName) throw new Failure("a date can only be measured against another date");
      return floatOf(floatQuotient(timeBetween(to, from), SECOND) / Number(unit / SECOND));
    },
  });

export const TIME_READING_FUNCTIONS = [
  defineFunction({
    name: "to_timestamp",
    help: "The Unix time, in whole seconds unless the unit is `ms`. With no zone of its own it is UTC.",
    params: [param("when", when), param("unit", t.str, "s")],
    returns: t.int,
    run: (value, unit) => intOf(timeOf(value).instant / timestampUnit(unit)),
  }),
  defineFunction({
    name: "windows_filetime",
    help: "The Windows FILETIME: tenths of a microsecond since the start of 1601.",
    params: [param("when", when)],
    returns: t.int,
    run: (value) => intOf((timeOf(value).instant - FILETIME_EPOCH) * 10n),
  }),
  defineFunction({
    name: "to_isoformat",
    help: "ISO 8601 text, as precise as `timespec` asks.",
    params: [param("when", when), param("timespec", timespec, "auto")],
    returns: t.str,
    run: (value, precision) => timeOf(value).isoText(precision),
  }),
  defineFunction({
    name: "format_datetime",
    help: "Writes a time by a `strftime` pattern, such as `%d %b %Y`, in English.",
    params: [param("when", whenOrDate), param("pattern", t.str)],
    returns: t.str,
    run: (value, pattern) => strftime(timeOf(value), pattern),
  }),
  field("year", whenOrDate),
  field("day", whenOrDate),
  field("hour", when),
  field("minute", when),
  field("second", when),
  namedField(
    "get_month",
    "The month, from 1 for January, or its name.",
    MONTH_NAMES,
    1,
    (reading) => fieldsOf(reading).month,
  ),
  namedField("get_day_of_week", "The day of the week, from 0 for Monday, or its name.", DAY_NAMES, 0, weekdayOf),
  ...Object.entries(UNITS).map(between),
  defineFunction({
    name: "is_working_hours",
    help: "Whether a time is from `start` to `end` (such as `09:00`) on a weekday, or on any day with `weekends`.",
    params: [
      param("when", when),
      param("start", t.str),
      param("end", t.str),
      flag("weekends"),
      param("zone", t.nullable(t.str), null),
    ],
    returns: t.bool,
    run(value, start, end, weekends, zone) {
      const reading = inZone(timeOf(value), zone).microseconds;
      const [opens, closes] = [parseClockTime(start).microseconds, parseClockTime(end).microseconds];
      if (weekdayOf(reading) >= SATURDAY && !isTruthy(weekends)) return false;
      const now = timeOfDay(reading);
      return opens <= closes ? now >= opens && now <= closes : now >= opens || now <= closes;
    },
  }),
];
