import { parseIsoDuration, parseIsoTime } from "../../parser/iso-time.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { isNumeric, type Numeric, toDouble } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";
import { MILLISECOND, MINUTE, SECOND } from "../python/time/calendar.ts";
import { DateTime, Duration, microsecondsIn, type TimeValue } from "../python/time/values.ts";
import { fixedZone, UTC } from "../python/time/zones.ts";

/** Fields declared `datetime` or `duration` hold ISO text, in one normal form whatever they were given as. */

/** A Unix time above this is in milliseconds. */
const LATEST_SECONDS = 2e10;

export const datetimeText = (value: Value): string | undefined =>
  isoTextOf(() => datetimeOf(value))?.replace(/\+00:00$/, "Z");

export function durationText(value: Value): string | undefined {
  const seconds = secondsOf(value);
  return seconds === undefined ? undefined : isoTextOf(() => new Duration(microsecondsIn(seconds, SECOND)));
}

/** Undefined for a time that is out of range, too. */
function isoTextOf(build: () => TimeValue | undefined): string | undefined {
  const time = tryOrFailure(build);
  return time instanceof Failure ? undefined : time?.isoText();
}

function datetimeOf(value: Value): DateTime | undefined {
  const iso = typeof value === "string" ? parseIsoTime(value) : undefined;
  if (iso) {
    const zone = iso.offset === undefined ? undefined : fixedZone(BigInt(iso.offset) * MINUTE);
    return new DateTime(BigInt(iso.clock) * MILLISECOND + BigInt(iso.microseconds), zone);
  }
  const unix = typeof value === "string" && /^[+-]?\d+(?:\.\d+)?$/.test(value) ? Number(value) : value;
  if (!isNumeric(unix)) return undefined;
  return DateTime.at(microsecondsIn(unix, Math.abs(toDouble(unix)) > LATEST_SECONDS ? MILLISECOND : SECOND), UTC);
}

function secondsOf(value: Value): Numeric | undefined {
  if (typeof value !== "string") return isNumeric(value) ? value : undefined;
  const [, sign, hours, minutes, seconds] = /^(-?)(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/.exec(value) ?? [];
  if (hours === undefined) return parseIsoDuration(value);
  return (sign ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}
