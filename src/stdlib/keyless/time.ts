import { slotText } from "../../model/schedule/slots.ts";
import { DAY, instantOfReading } from "../../model/schedule/zone.ts";
import { instantOf, parseIsoTime } from "../../parser/iso-time.ts";
import { Failure } from "../../source/errors.ts";
import { suggest } from "../../source/suggest.ts";
import { quoteWhole } from "../../source/wording.ts";
import { type Exact, multiply, roundTo } from "../../value/decimal.ts";

export const UNIT_LENGTHS = { second: 1000, minute: 60_000, hour: 3_600_000, day: DAY, week: 7 * DAY };

export type FixedUnit = keyof typeof UNIT_LENGTHS;
export type Unit = FixedUnit | "month";

export const FIXED_UNITS = Object.keys(UNIT_LENGTHS) as FixedUnit[];
export const UNITS: readonly Unit[] = [...FIXED_UNITS, "month"];

const SHORT_UNITS = new Map([
  ["sec", "second"],
  ["min", "minute"],
]);

/** Plurals, `sec` and `min` work too. Throws a `Failure`. */
export function unitOf<U extends Unit>(text: string, units: readonly U[]): U {
  const singular = text.toLowerCase().replace(/s$/, "");
  const unit = units.find((each) => each === (SHORT_UNITS.get(singular) ?? singular));
  if (unit) return unit;
  throw new Failure(`${quoteWhole(text, 40)} is not a unit of time that works here`, suggest(text, units));
}

const EARLIEST = Date.parse("0000-01-01T00:00:00Z");
const LATEST = Date.parse("9999-12-31T23:59:59Z");

/** To the second, as `2027-01-05T12:00:00Z`. */
export function utcText(instant: number): string {
  if (instant >= EARLIEST && instant <= LATEST) return slotText(Math.floor(instant / 1000) * 1000);
  throw new Failure("the time lies outside the years 0 to 9999");
}

/** The instant of an ISO 8601 date or time, which is in `zone` unless it has an offset. Throws a `Failure`. */
export function parseDateTime(text: string, zone = "UTC"): number {
  const time = parseIsoTime(text.trim());
  if (time) return time.offset === undefined ? instantOfReading(time.clock, zone) : Math.floor(instantOf(time));
  throw new Failure(`${quoteWhole(text, 60)} is not a date and time`, {
    hint: "write ISO 8601, such as `2027-01-05T12:00:00Z` or `2027-01-05 12:00`",
  });
}

/** A month that is too short gives its last day. */
export function addTime(instant: number, amount: Exact, unit: Unit): number {
  if (unit !== "month") return instant + Number(roundTo(multiply(amount, UNIT_LENGTHS[unit]), 0, "round"));
  if (typeof amount !== "number" || Math.abs(amount) > 120_000)
    throw new Failure(`cannot add ${String(amount)} months: it must be a whole number, of at most 120,000`);
  const start = Temporal.Instant.fromEpochMilliseconds(instant).toZonedDateTimeISO("UTC");
  return start.add({ months: amount }).epochMilliseconds;
}
