import type { Schedule, Timing } from "../../model/schedule.ts";
import { DAY, instantOfReading, readingAt } from "../../model/schedule/zone.ts";
import { parseClassicCron } from "../../parser/cron.ts";
import { parseIsoTime } from "../../parser/iso-time.ts";
import { Failure } from "../../source/errors.ts";
import { nearest } from "../../source/suggest.ts";
import { quoteWhole } from "../../source/wording.ts";
import { parseDateTime, type Unit, UNIT_LENGTHS } from "./time.ts";

/** The schedules that a time trigger's forms stand for. Each throws a `Failure`. */

const FIRST_MONDAY = 4 * DAY;
const WEEKDAYS = ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];

/** The day of month, month and weekday of a cron expression. */
const DAYS = new Map([
  ["day", "* * *"],
  ["weekday", "* * 1-5"],
  ["weekend", "* * 0,6"],
  ["month start", "1 * *"],
  ["month end", "L * *"],
  ...WEEKDAYS.flatMap((name, index) => [name, name.slice(0, 3)].map((each) => [each, `* * ${index}`] as const)),
]);

/** Milliseconds since midnight. */
export function parseTimeOfDay(text: string): number {
  const [, hours, minutes, seconds = "0"] = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/.exec(text) ?? [];
  if (hours !== undefined) return ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  throw new Failure(`${quoteWhole(text, 40)} is not a time of day`, { hint: "write `HH:MM` or `HH:MM:SS`" });
}

export interface Recurrence {
  readonly unit: Unit;
  readonly count: number;
  readonly startDate: string | undefined;
  readonly timeOfDay: number | undefined;
  readonly zone: string;
}

export function recurring({ unit, count, startDate, timeOfDay, zone }: Recurrence): Schedule {
  const start = startDate === undefined ? undefined : parseDateTime(startDate, zone);
  // A start that the clocks skip still gives its own time of day to the days after.
  const written = parseIsoTime(startDate?.trim() ?? "");
  const usual = unit === "week" ? FIRST_MONDAY : 0;
  const first =
    start === undefined ? usual : written && written.offset === undefined ? written.clock : readingAt(start, zone);
  const anchor = timeOfDay === undefined ? first : Math.floor(first / DAY) * DAY + timeOfDay;
  if (unit === "month") return { timing: { kind: "calendar", anchor, count, unit, zone }, start };
  const milliseconds = count * UNIT_LENGTHS[unit];
  if (unit === "day" || unit === "week")
    return { timing: { kind: "calendar", anchor, count: milliseconds / DAY, unit: "day", zone }, start };
  const instant = start !== undefined && timeOfDay === undefined ? start : instantOfReading(anchor, zone);
  return { timing: { kind: "elapsed", anchor: instant, milliseconds }, start };
}

function ordinalOf(day: number): string {
  const ending = day >= 11 && day <= 13 ? undefined : ["st", "nd", "rd"][(day % 10) - 1];
  return `${day}${ending ?? "th"}`;
}

/** `every weekday at 09:00`, and the like. */
export function parsePhrase(text: string, timeOfDay: number, zone: string): Timing {
  const words = text.trim().toLowerCase().replaceAll(/\s+/g, " ");
  const [, days = "", at] = /^every (.+?)(?: at (\S+))?$/.exec(words) ?? [];
  const time = at === undefined ? timeOfDay : parseTimeOfDay(at);
  const nth = Number(/^([1-9]|[12]\d|3[01])(?:st|nd|rd|th) monthly$/.exec(days)?.[1]);
  const monthly = nth ? `${ordinalOf(nth)} monthly` : undefined;
  if (days === monthly) return { kind: "calendar", anchor: (nth - 1) * DAY + time, count: 1, unit: "month", zone };
  const fields = DAYS.get(days);
  if (fields === undefined) {
    const near = monthly ?? nearest(days, DAYS.keys());
    const forms =
      "write `every` and `day`, a weekday, `weekday`, `weekend`, `month start`, `month end` or `5th monthly`";
    throw new Failure(`${quoteWhole(text, 80)} is not a schedule`, {
      hint: near ? `did you mean \`every ${near}\`?` : forms,
    });
  }
  const clock = new Date(time);
  const { cron } = parseClassicCron(`${clock.getUTCMinutes()} ${clock.getUTCHours()} ${fields}`, zone);
  return { ...cron, seconds: [clock.getUTCSeconds()] };
}
