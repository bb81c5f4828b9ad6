import type { Cron } from "../model/schedule.ts";
import { nextCronReading } from "../model/schedule/cron-readings.ts";
import { Failure } from "../source/errors.ts";
import { listNames, listWords } from "../source/wording.ts";

interface FieldRule {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  /** The names of the values from `min` up. */
  readonly names?: readonly string[];
}

const SECOND: FieldRule = { name: "second", min: 0, max: 59 };
const MINUTE: FieldRule = { name: "minute", min: 0, max: 59 };
const HOUR: FieldRule = { name: "hour", min: 0, max: 23 };
const DAY: FieldRule = { name: "day of month", min: 1, max: 31 };
const YEAR: FieldRule = { name: "year", min: 1970, max: 2199 };
const MONTH: FieldRule = {
  name: "month",
  min: 1,
  max: 12,
  names: "january february march april may june july august september october november december".split(" "),
};
const WEEKDAY: FieldRule = {
  name: "weekday",
  min: 0,
  max: 7,
  names: "sunday monday tuesday wednesday thursday friday saturday".split(" "),
};

const SHORTHANDS = new Map([
  ["@hourly", "0 * * * *"],
  ["@daily", "0 0 * * *"],
  ["@midnight", "0 0 * * *"],
  ["@weekly", "0 0 * * 0"],
  ["@monthly", "0 0 1 * *"],
  ["@yearly", "0 0 1 1 *"],
  ["@annually", "0 0 1 1 *"],
]);

export interface ParsedCron {
  readonly cron: Cron;
  /** Ways in which it is easily misread. */
  readonly surprises: readonly string[];
}

/**
 * Temporal's reading, which no cron package has: a sixth field is the year, a seventh puts seconds first, and day of
 * month and weekday must both match. Throws a `Failure`.
 */
export function parseCron(text: string): ParsedCron {
  const [, zone = "UTC", rest = ""] = /^(?:(?:CRON_)?TZ=(\S*)\s+)?([^]*)$/.exec(text.trim()) ?? [];
  const fields = splitFields(rest, [5, 6, 7]);
  const cron = readFields(fields.length === 7 ? fields : ["0", ...fields], readZone(zone));
  const surprises: string[] = [];
  if (fields.length === 6)
    surprises.push("of six fields the last is the year; the first is the minute, not the second");
  if (restrictsBothDays(cron))
    surprises.push("day of month and weekday must both match; classic cron would take either");
  return { cron: thatCanFire(cron), surprises };
}

/** The classic reading: five fields, `L` for a month's last day, and either day is enough. Throws a `Failure`. */
export function parseClassicCron(text: string, zone: string): ParsedCron {
  const [minute = "", hour = "", day = "", ...others] = splitFields(text.trim(), [5]);
  const ranges = day.split(",");
  const numbered = ranges.filter((range) => range.toUpperCase() !== "L");
  const cron: Cron = {
    ...readFields(["0", minute, hour, "*", ...others], readZone(zone)),
    days: sortedOnce(numbered.flatMap((range) => readRange(range, DAY))),
    lastDay: numbered.length < ranges.length,
  };
  const eitherDay = restrictsBothDays(cron);
  const surprises = eitherDay ? ["this fires when either the day of month or the weekday matches, not only both"] : [];
  return { cron: thatCanFire({ ...cron, eitherDay }), surprises };
}

function splitFields(text: string, counts: readonly number[]): string[] {
  const fields = (SHORTHANDS.get(text.toLowerCase()) ?? text).split(/\s+/).filter(Boolean);
  if (counts.includes(fields.length)) return fields;
  if (text.startsWith("@")) {
    throw new Failure(`\`${text}\` is not a cron shorthand`, { hint: `write ${listNames(SHORTHANDS.keys(), "or")}` });
  }
  throw new Failure(`a cron expression has ${listWords(counts.map(String), "or")} fields, not ${fields.length}`, {
    hint: "write minute, hour, day of month, month and weekday, as in `*/10 8-17 * * 1-5`",
  });
}

function readFields(fields: readonly string[], zone: string): Cron {
  const [second = "", minute = "", hour = "", day = "", month = "", weekday = "", year = "*"] = fields;
  return {
    kind: "cron",
    seconds: readField(second, SECOND),
    minutes: readField(minute, MINUTE),
    hours: readField(hour, HOUR),
    days: readField(day, DAY),
    lastDay: false,
    months: readField(month, MONTH),
    weekdays: sortedOnce(readField(weekday, WEEKDAY).map((each) => each % 7)),
    eitherDay: false,
    years: year === "*" ? undefined : readField(year, YEAR),
    zone,
  };
}

const restrictsBothDays = ({ days, weekdays }: Cron): boolean => days.length < 31 && weekdays.length < 7;

function thatCanFire(cron: Cron): Cron {
  if (nextCronReading(cron, -1) !== undefined) return cron;
  throw new Failure("this schedule can never fire: none of its months has such a day");
}

export function readZone(zone: string): string {
  if (zone === "UTC") return zone;
  try {
    // `Intl` also takes an offset, which is no zone and follows no clock change.
    if (/^[a-z]/i.test(zone)) return new Intl.DateTimeFormat("en", { timeZone: zone }).resolvedOptions().timeZone;
  } catch {
    // It is refused below.
  }
  throw new Failure(`\`${zone}\` is not a time zone`, { hint: "use an IANA name, such as `Europe/Berlin`" });
}

const sortedOnce = (values: readonly number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

const readField = (field: string, rule: FieldRule): number[] =>
  sortedOnce(field.split(",").flatMap((range) => readRange(range, rule)));

function readRange(range: string, rule: FieldRule): number[] {
  const match = /^(?:[*?]|(\w+)(?:-(\w+))?)(?:\/(0*[1-9]\d*))?$/.exec(range);
  if (!match) throw new Failure(`\`${range}\` is not a ${rule.name}, a range or a step`);
  const [, from, to, step] = match;
  const first = from === undefined ? rule.min : readNumber(from, rule);
  const openEnded = from === undefined || step !== undefined;
  let last = to === undefined ? (openEnded ? rule.max : first) : readNumber(to, rule);
  if (rule === WEEKDAY && last === 0 && first > 0) last = 7;
  if (last < first) throw new Failure(`the ${rule.name} range \`${range}\` runs backwards`);
  const stride = Number(step ?? 1);
  return Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, index) => first + index * stride);
}

function readNumber(text: string, { name, min, max, names = [] }: FieldRule): number {
  const named = text.length < 3 ? -1 : names.findIndex((each) => each.startsWith(text.toLowerCase()));
  const value = /^\d+$/.test(text) ? Number(text) : named < 0 ? Number.NaN : min + named;
  if (value >= min && value <= max) return value;
  throw new Failure(`the ${name} \`${text}\` is not between ${min} and ${max}`);
}
