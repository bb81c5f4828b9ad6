import type { Cron } from "../model/trigger.ts";
import { Failure } from "../source/errors.ts";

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

const LONGEST_MONTHS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export interface ParsedCron {
  readonly cron: Cron;
  /** Ways in which readers who know classic cron would misread it. */
  readonly surprises: readonly string[];
}

/**
 * Temporal's reading, which no cron package has: a sixth field is the year, a seventh puts seconds first, and day of
 * month and weekday must both match. Throws a `Failure`.
 */
export function parseCron(text: string): ParsedCron {
  const [, zone = "UTC", rest = ""] = /^(?:(?:CRON_)?TZ=(\S*)\s+)?([^]*)$/.exec(text.trim()) ?? [];
  const fields = (SHORTHANDS.get(rest.toLowerCase()) ?? rest).split(/\s+/);
  if (fields.length < 5 || fields.length > 7) {
    throw new Failure(`a cron expression has 5, 6 or 7 fields, not ${rest === "" ? 0 : fields.length}`, {
      hint: "write minute, hour, day of month, month and weekday, as in `*/10 8-17 * * 1-5`",
    });
  }
  const [second = "", minute = "", hour = "", day = "", month = "", weekday = "", year = "*"] =
    fields.length === 7 ? fields : ["0", ...fields];
  const cron: Cron = {
    seconds: readField(second, SECOND),
    minutes: readField(minute, MINUTE),
    hours: readField(hour, HOUR),
    days: readField(day, DAY),
    months: readField(month, MONTH),
    weekdays: sortedOnce(readField(weekday, WEEKDAY).map((each) => each % 7)),
    years: year === "*" ? undefined : readField(year, YEAR),
    zone: readZone(zone),
  };
  if (!cron.months.some((each) => cron.days.some((date) => date <= (LONGEST_MONTHS[each - 1] ?? 0)))) {
    throw new Failure("this schedule can never fire: none of its months has such a day");
  }
  const surprises: string[] = [];
  if (fields.length === 6)
    surprises.push("of six fields the last is the year; the first is the minute, not the second");
  if (cron.days.length < 31 && cron.weekdays.length < 7) {
    surprises.push("day of month and weekday must both match; classic cron would take either");
  }
  return { cron, surprises };
}

export function readZone(zone: string): string {
  if (zone === "UTC") return zone;
  try {
    return new Intl.DateTimeFormat("en", { timeZone: zone }).resolvedOptions().timeZone;
  } catch {
    throw new Failure(`\`${zone}\` is not a time zone`, { hint: "use an IANA name, such as `Europe/Berlin`" });
  }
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
