import { Failure } from "../../../source/errors.ts";
import { floatOf, intOf, isInt } from "../../../value/number.ts";
import type { Value } from "../../../value/value.ts";
import { floatQuotient, floorQuotient, floorRemainder, roundedQuotient } from "../exact.ts";
import { asNumber } from "../numbers.ts";
import { DAY } from "./calendar.ts";
import { CalendarDate, DateTime, Duration, finiteFraction, type TimeValue } from "./values.ts";

/** The operators on time values. Each gives undefined for a pairing that it does not know. */

/** `a - b` in microseconds, for two values of one type. */
export function timeBetween(a: TimeValue, b: TimeValue): bigint {
  if (!(a instanceof DateTime && b instanceof DateTime) || a.zone === b.zone) return a.microseconds - b.microseconds;
  if (a.zone && b.zone) return a.instant - b.instant;
  throw new Failure("one datetime has a zone and the other has none", {
    hint: 'give both one with `FN.to_datetime(value, "UTC")`; `FN.utcnow()` has one, and `FN.now()` does not',
  });
}

export function areSameTime(a: TimeValue, b: TimeValue): boolean {
  if (a.typeName !== b.typeName) return false;
  if (a instanceof DateTime && b instanceof DateTime && !a.zone !== !b.zone) return false;
  return timeBetween(a, b) === 0n;
}

function move(time: Value, by: Value, direction: bigint): Value | undefined {
  if (!(by instanceof Duration)) return undefined;
  if (time instanceof DateTime) return new DateTime(time.microseconds + direction * by.microseconds, time.zone);
  if (time instanceof CalendarDate) return new CalendarDate(time.microseconds + direction * by.days * DAY);
  return time instanceof Duration ? new Duration(time.microseconds + direction * by.microseconds) : undefined;
}

export const addTimes = (a: Value, b: Value): Value | undefined => move(a, b, 1n) ?? move(b, a, 1n);

export function subtractTimes(a: Value, b: Value): Value | undefined {
  if (a instanceof DateTime && b instanceof DateTime) return new Duration(timeBetween(a, b));
  if (a instanceof CalendarDate && b instanceof CalendarDate) return new Duration(timeBetween(a, b));
  return move(a, b, -1n);
}

export function multiplyDuration(duration: Value, factor: Value): Value | undefined {
  const number = asNumber(factor);
  if (!(duration instanceof Duration) || number === undefined) return undefined;
  const [top, bottom] = finiteFraction(number);
  return new Duration(roundedQuotient(duration.microseconds * top, bottom));
}

export function divideDuration(duration: Value, divisor: Value): Value | undefined {
  if (!(duration instanceof Duration)) return undefined;
  if (divisor instanceof Duration) return floatOf(floatQuotient(duration.microseconds, divisor.microseconds));
  const number = asNumber(divisor);
  if (number === undefined) return undefined;
  const [top, bottom] = finiteFraction(number);
  return new Duration(roundedQuotient(duration.microseconds * bottom, top));
}

export function floorDivideDuration(duration: Value, divisor: Value): Value | undefined {
  if (!(duration instanceof Duration)) return undefined;
  if (divisor instanceof Duration) return intOf(floorQuotient(duration.microseconds, divisor.microseconds));
  return isInt(divisor) ? new Duration(floorQuotient(duration.microseconds, BigInt(divisor))) : undefined;
}

export const moduloDurations = (a: Value, b: Value): Value | undefined =>
  a instanceof Duration && b instanceof Duration
    ? new Duration(floorRemainder(a.microseconds, b.microseconds))
    : undefined;
