/** A reading of the calendar and clock, as ISO 8601 text gives it. */
export interface IsoTime {
  /** Milliseconds since the epoch if the reading were in UTC, less any fraction of a second. */
  readonly clock: number;
  readonly microseconds: number;
  /** Minutes east of UTC; undefined when the text names no zone. */
  readonly offset: number | undefined;
}

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[Tt ](\d\d:\d\d)(:\d\d)?(?:[.,](\d+))?\s?(?:([Zz])|([+-])(\d\d)(?::?(\d\d))?)?)?$/;

/** A date, with an optional time and offset. Undefined when it is not one, or names a day that does not exist. */
export function parseIsoTime(text: string): IsoTime | undefined {
  const match = ISO_TIME.exec(text);
  if (!match) return undefined;
  const [, date, minutes = "00:00", seconds = ":00", fraction = "", utc, sign, offsetHours, offsetMinutes = "0"] =
    match;
  const reading = `${date}T${minutes}${seconds}`;
  const clock = Date.parse(`${reading}Z`);
  // `Date` rolls 30 February over into March.
  if (Number.isNaN(clock) || !new Date(clock).toISOString().startsWith(reading)) return undefined;
  if (Number(offsetHours) > 23 || Number(offsetMinutes) > 59) return undefined;
  const size = Number(offsetHours) * 60 + Number(offsetMinutes);
  const offset = utc ? 0 : sign ? (sign === "-" ? -size : size) : undefined;
  return { clock, microseconds: Number(fraction.padEnd(6, "0").slice(0, 6)), offset };
}

/** Milliseconds since the epoch, taking a time with no zone as UTC. */
export const instantOf = ({ clock, microseconds, offset = 0 }: IsoTime): number =>
  clock + microseconds / 1000 - offset * 60_000;

const NUMBER = String.raw`(\d+(?:[.,]\d+)?)`;
const ISO_DURATION = new RegExp(
  `^([+-])?P(?!$)(?:${NUMBER}Y)?(?:${NUMBER}M)?(?:${NUMBER}W)?(?:${NUMBER}D)?(?:T(?!$)(?:${NUMBER}H)?(?:${NUMBER}M)?(?:${NUMBER}S)?)?$`,
);
const DAY = 86_400;
const UNIT_SECONDS = [365 * DAY, 30 * DAY, 7 * DAY, DAY, 3600, 60, 1];

/** Seconds in an ISO 8601 duration, in which a year is 365 days and a month 30. */
export function parseIsoDuration(text: string): number | undefined {
  const [, sign, ...amounts] = ISO_DURATION.exec(text) ?? [];
  if (amounts.length === 0) return undefined;
  const size = UNIT_SECONDS.reduce(
    (sum, unit, index) => sum + unit * Number(amounts[index]?.replace(",", ".") ?? 0),
    0,
  );
  return sign === "-" ? -size : size;
}
