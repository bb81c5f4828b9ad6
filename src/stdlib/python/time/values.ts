import { Failure } from "../../../source/errors.ts";
import { type Numeric, toDouble } from "../../../value/number.ts";
import { Boxed } from "../../../value/value.ts";
import { absolute, floorQuotient, fractionOf, roundedQuotient } from "../exact.ts";
import { DAY, dayReading, fieldsOf, HOUR, midnightOf, MINUTE, padded, SECOND, timeOfDay } from "./calendar.ts";
import { offsetOfReading, offsetText, type Zone } from "./zones.ts";

const FIRST_READING = dayReading(1, 1, 1);
const END_OF_READINGS = dayReading(10_000, 1, 1);
const MAX_DAYS = 999_999_999n;

/** How much of `HH:MM:SS.ffffff` each of Python's `timespec`s keeps. */
const CLOCK_LENGTHS = { hours: 2, minutes: 5, seconds: 8, milliseconds: 12, microseconds: 15 } as const;
export type Timespec = "auto" | keyof typeof CLOCK_LENGTHS;

function inCalendar(reading: bigint): bigint {
  if (reading < FIRST_READING || reading >= END_OF_READINGS) throw new Failure("the year is not from 1 to 9999");
  return reading;
}

function dateText(reading: bigint): string {
  const { year, month, day } = fieldsOf(reading);
  return `${padded(year, 4)}-${padded(month)}-${padded(day)}`;
}

function clockText(reading: bigint, timespec: Timespec = "auto"): string {
  const { hour, minute, second, microsecond } = fieldsOf(reading);
  const length = CLOCK_LENGTHS[timespec !== "auto" ? timespec : microsecond === 0 ? "seconds" : "microseconds"];
  return `${padded(hour)}:${padded(minute)}:${padded(second)}.${padded(microsecond, 6)}`.slice(0, length);
}

/** A datetime, date, time or duration. */
export abstract class TimeValue extends Boxed {
  /** Until one is built, no result needs searching for them. */
  static anyBuilt = false;

  /** A reading of the calendar and clock or, for a duration, its length. */
  readonly microseconds: bigint;

  constructor(microseconds: bigint) {
    super();
    this.microseconds = microseconds;
    TimeValue.anyBuilt = true;
  }

  abstract isoText(): string;

  jsonText(): string {
    return `"${this.isoText()}"`;
  }

  toString(): string {
    return this.isoText();
  }
}

export class DateTime extends TimeValue {
  readonly typeName = "datetime";
  /** Undefined when naive. */
  readonly zone: Zone | undefined;
  /** Zero when naive. */
  readonly offset: bigint;

  constructor(reading: bigint, zone?: Zone, offset?: bigint) {
    super(inCalendar(reading));
    this.zone = zone;
    this.offset = offset ?? (zone ? offsetOfReading(zone, reading) : 0n);
  }

  /** What a zone's clocks show at an instant. */
  static at(instant: bigint, zone: Zone): DateTime {
    const offset = zone.offsetAt(inCalendar(instant));
    return new DateTime(instant + offset, zone, offset);
  }

  /** Microseconds since the epoch, taking a naive value as UTC. */
  get instant(): bigint {
    return this.microseconds - this.offset;
  }

  isoText(timespec: Timespec = "auto"): string {
    const offset = this.zone ? offsetText(this.offset) : "";
    return `${dateText(this.microseconds)}T${clockText(this.microseconds, timespec)}${offset}`;
  }

  override toString(): string {
    return this.isoText().replace("T", " ");
  }

  override identity(): string {
    return `${this.zone ? "aware" : "naive"} ${this.instant}`;
  }
}

export class CalendarDate extends TimeValue {
  readonly typeName = "date";

  constructor(reading: bigint) {
    super(midnightOf(inCalendar(reading)));
  }

  isoText(): string {
    return dateText(this.microseconds);
  }
}

export class ClockTime extends TimeValue {
  readonly typeName = "time";

  constructor(reading: bigint) {
    super(timeOfDay(reading));
  }

  isoText(): string {
    return clockText(this.microseconds);
  }
}

export class Duration extends TimeValue {
  readonly typeName = "duration";

  constructor(microseconds: bigint) {
    super(microseconds);
    if (absolute(this.days) > MAX_DAYS) throw new Failure("the duration is longer than 999,999,999 days");
  }

  /** Rounded down, so that the rest is never negative. */
  get days(): bigint {
    return floorQuotient(this.microseconds, DAY);
  }

  isoText(): string {
    const size = absolute(this.microseconds);
    if (size === 0n) return "PT0S";
    const part = (amount: bigint | number, unit: string): string => (amount > 0 ? `${amount}${unit}` : "");
    const date = part(size / DAY / 365n, "Y") + part((size / DAY) % 365n, "D");
    const seconds = Number(size % MINUTE) / Number(SECOND);
    const time = part((size % DAY) / HOUR, "H") + part((size % HOUR) / MINUTE, "M") + part(seconds, "S");
    return `${this.microseconds < 0n ? "-" : ""}P${date}${time && `T${time}`}`;
  }

  override toString(): string {
    const { days } = this;
    const clock = clockText(timeOfDay(this.microseconds)).replace(/^0/, "");
    return days === 0n ? clock : `${days} ${absolute(days) === 1n ? "day" : "days"}, ${clock}`;
  }

  override isTruthy(): boolean {
    return this.microseconds !== 0n;
  }
}

/** A number's exact value, which for a time must be finite. */
export function finiteFraction(amount: Numeric): [top: bigint, bottom: bigint] {
  if (typeof amount === "bigint") return [amount, 1n];
  if (!Number.isFinite(toDouble(amount))) throw new Failure("a time cannot be worked out from `inf` or `nan`");
  return fractionOf(toDouble(amount));
}

/** So many units, rounded as Python does: only the fraction is multiplied as a float, and a tie goes to even. */
export function microsecondsIn(amount: Numeric, unit: bigint): bigint {
  const [top, bottom] = finiteFraction(amount);
  if (bottom === 1n) return top * unit;
  const [rest, scale] = fractionOf((toDouble(amount) % 1) * Number(unit));
  return roundedQuotient((top / bottom) * unit * scale + rest, scale);
}
