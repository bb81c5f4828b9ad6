import { CalendarDate, ClockTime, DateTime, Duration, type TimeValue } from "../../stdlib/python/time/values.ts";
import { fixedZone, zoneNamed } from "../../stdlib/python/time/zones.ts";
import { Decimal } from "../../value/decimal.ts";
import { BoxedFloat } from "../../value/number.ts";
import type { Boxed } from "../../value/value.ts";

/** How the store spells one kind of boxed value, so that a resumed run gets the very same back. */
export interface BoxedKind {
  readonly tag: string;
  /** Undefined for a value of another kind. */
  write(value: Boxed): string | undefined;
  read(text: string): Boxed;
}

function kindOf<T extends Boxed>(
  tag: string,
  type: abstract new (...args: never[]) => T,
  write: (value: T) => string,
  read: (text: string) => T,
): BoxedKind {
  return { tag, write: (value) => (value instanceof type ? write(value) : undefined), read };
}

const timeKind = (tag: string, type: new (microseconds: bigint) => TimeValue): BoxedKind =>
  kindOf(
    tag,
    type,
    ({ microseconds }) => String(microseconds),
    (text) => new type(BigInt(text)),
  );

/** Its reading in microseconds; then, unless it is naive, its offset; then its zone's name, if that has one. */
const writeDateTime = ({ microseconds, zone, offset }: DateTime): string =>
  [microseconds, ...(zone ? [offset, zone.name ?? ""] : [])].join(" ").trimEnd();

function readDateTime(text: string): DateTime {
  const [reading = "", offset, name] = text.split(" ");
  if (offset === undefined) return new DateTime(BigInt(reading));
  return new DateTime(BigInt(reading), name ? zoneNamed(name) : fixedZone(BigInt(offset)), BigInt(offset));
}

/** A kind that is not here comes back as its JSON would. */
export const BOXED_KINDS: readonly BoxedKind[] = [
  kindOf(
    "float",
    BoxedFloat,
    ({ value }) => (Object.is(value, -0) ? "-0" : String(value)),
    (text) => new BoxedFloat(Number(text)),
  ),
  kindOf("decimal", Decimal, String, (text) => new Decimal(text)),
  kindOf("datetime", DateTime, writeDateTime, readDateTime),
  timeKind("date", CalendarDate),
  timeKind("time", ClockTime),
  timeKind("duration", Duration),
];
