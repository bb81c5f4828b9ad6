import { floorQuotient, floorRemainder } from "../exact.ts";

/** A *reading* is what a calendar and clock show, as microseconds since 1970-01-01 00:00. It knows no zone. */

export const MILLISECOND = 1000n;
export const SECOND = 1000n * MILLISECOND;
export const MINUTE = 60n * SECOND;
export const HOUR = 60n * MINUTE;
export const DAY = 24n * HOUR;
export const WEEK = 7n * DAY;

export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");
export const DAY_NAMES = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

export interface Fields {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly microsecond: number;
}

export const padded = (value: number | bigint, width = 2): string => String(value).padStart(width, "0");

export const timeOfDay = (reading: bigint): bigint => floorRemainder(reading, DAY);

export const midnightOf = (reading: bigint): bigint => reading - timeOfDay(reading);

/** Monday is 0. */
export const weekdayOf = (reading: bigint): number => Number(floorRemainder(floorQuotient(reading, DAY) + 3n, 7n));

export function fieldsOf(reading: bigint): Fields {
  const date = new Date(Number(floorQuotient(reading, MILLISECOND)));
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    microsecond: Number(floorRemainder(reading, SECOND)),
  };
}

/** The calendar repeats after 400 years. Going by the next round keeps `Date.UTC` from taking the year 99 for 1999. */
const CYCLE = { years: 400, milliseconds: 146_097 * 86_400_000 };

const dayStart = (year: number, month: number, day: number): number =>
  Date.UTC(year + CYCLE.years, month - 1, day) - CYCLE.milliseconds;

/** A day past its month's end runs on into the next. */
export const dayReading = (year: number, month: number, day: number): bigint =>
  BigInt(dayStart(year, month, day)) * MILLISECOND;

const SHORTEST_MONTH = 28;

const isWithin = (value: number, least: number, most: number): boolean => value >= least && value <= most;

/** Undefined when a field is out of range. A field left out is that of 1970-01-01 00:00. */
export function readingOf(fields: Partial<Fields>): bigint | undefined {
  const { year = 1970, month = 1, day = 1, hour = 0, minute = 0, second = 0, microsecond = 0 } = fields;
  if (!isWithin(year, 1, 9999) || !isWithin(month, 1, 12) || !isWithin(day, 1, 31)) return undefined;
  if (!isWithin(hour, 0, 23) || !isWithin(minute, 0, 59) || !isWithin(second, 0, 59)) return undefined;
  const midnight = dayStart(year, month, day);
  if (day > SHORTEST_MONTH && midnight >= dayStart(year, month + 1, 1)) return undefined;
  return BigInt(midnight + (hour * 3600 + minute * 60 + second) * 1000) * MILLISECOND + BigInt(microsecond);
}

/** 1 January is 1. */
export const dayOfYear = (reading: bigint): number =>
  Number((reading - dayReading(fieldsOf(reading).year, 1, 1)) / DAY) + 1;

/** An ISO week belongs to the year of its Thursday. */
export function isoWeekOf(reading: bigint): { year: number; week: number } {
  const thursday = reading + BigInt(3 - weekdayOf(reading)) * DAY;
  return { year: fieldsOf(thursday).year, week: Math.ceil(dayOfYear(thursday) / 7) };
}

/** Midnight on a day of an ISO week, Monday being 0; undefined when the year has no such week. */
export function isoWeekReading(year: number, week: number, weekday: number): bigint | undefined {
  const reading = dayReading(year, 1, 4 - weekdayOf(dayReading(year, 1, 4)) + (week - 1) * 7 + weekday);
  return year >= 1 && isoWeekOf(reading).year === year ? reading : undefined;
}
