import { type IsoTime, parseIsoDuration, parseIsoTime } from "../../parser/iso-time.ts";
import { isNumeric, toDouble } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";

/** Fields declared `datetime` or `duration` hold ISO text, in one normal form whatever they were given as. */

/** A Unix time above this is in milliseconds. */
const LATEST_SECONDS = 2e10;
const MICROSECONDS = 1_000_000;

const twoDigits = (value: number): string => String(value).padStart(2, "0");

function fromUnixTime(value: Value): IsoTime | undefined {
  const isNumberText = typeof value === "string" && /^[+-]?\d+(?:\.\d+)?$/.test(value);
  const time = isNumberText ? Number(value) : isNumeric(value) ? toDouble(value) : Number.NaN;
  const perSecond = Math.abs(time) > LATEST_SECONDS ? 1000 : 1;
  const seconds = Math.floor(time / perSecond);
  const microseconds = Math.min(
    Math.round((time - seconds * perSecond) * (MICROSECONDS / perSecond)),
    MICROSECONDS - 1,
  );
  const year = new Date(seconds * 1000).getUTCFullYear();
  return year >= 1 && year <= 9999 ? { clock: seconds * 1000, microseconds, offset: 0 } : undefined;
}

export function datetimeText(value: Value): string | undefined {
  const time = (typeof value === "string" ? parseIsoTime(value) : undefined) ?? fromUnixTime(value);
  if (!time) return undefined;
  const { clock, microseconds, offset } = time;
  const reading =
    new Date(clock).toISOString().slice(0, 19) + (microseconds ? `.${String(microseconds).padStart(6, "0")}` : "");
  if (!offset) return offset === 0 ? `${reading}Z` : reading;
  const size = Math.abs(offset);
  return `${reading}${offset < 0 ? "-" : "+"}${twoDigits(Math.floor(size / 60))}:${twoDigits(size % 60)}`;
}

function secondsOf(value: Value): number | undefined {
  if (typeof value !== "string") return isNumeric(value) ? toDouble(value) : undefined;
  const [, sign, hours, minutes, seconds] = /^(-?)(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/.exec(value) ?? [];
  if (hours === undefined) return parseIsoDuration(value);
  return (sign ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

export function durationText(value: Value): string | undefined {
  const total = secondsOf(value);
  if (total === undefined || !Number.isSafeInteger(Math.trunc(total))) return undefined;
  const whole = Math.floor(Math.abs(total));
  const part = (amount: number, unit: string): string => (amount > 0 ? `${amount}${unit}` : "");
  const days = Math.floor(whole / 86_400);
  const seconds = Number(((whole % 60) + (Math.abs(total) - whole)).toFixed(6));
  const date = part(Math.floor(days / 365), "Y") + part(days % 365, "D");
  const time = part(Math.floor(whole / 3600) % 24, "H") + part(Math.floor(whole / 60) % 60, "M") + part(seconds, "S");
  return date || time ? `${total < 0 ? "-" : ""}P${date}${time && `T${time}`}` : "PT0S";
}
