import { Failure } from "../../../source/errors.ts";
import { nearest } from "../../../source/suggest.ts";
import { quoteWhole } from "../../../source/wording.ts";
import { absolute, floorQuotient } from "../exact.ts";
import { DAY, HOUR, MILLISECOND, MINUTE, padded, SECOND } from "./calendar.ts";

/** An instant is microseconds since the epoch, and an offset is microseconds east of UTC. */
export interface Zone {
  /** Its IANA name, if it has one. */
  readonly name?: string;
  offsetAt(instant: bigint): bigint;
}

export const fixedZone = (offset: bigint): Zone => ({ offsetAt: () => offset });

export const UTC = fixedZone(0n);

export const millisecondsOf = (instant: bigint): number => Number(floorQuotient(instant, MILLISECOND));

/** The machine's own. */
export const LOCAL: Zone = {
  offsetAt: (instant) => BigInt(Math.round(new Date(millisecondsOf(instant)).getTimezoneOffset() * -60)) * SECOND,
};

const zones = new Map<string, Zone>();

export const zoneNamed = (name: string): Zone => zones.getOrInsertComputed(name, loadZone);

function loadZone(name: string): Zone {
  const at = (milliseconds: number): Temporal.ZonedDateTime =>
    Temporal.Instant.fromEpochMilliseconds(milliseconds).toZonedDateTimeISO(name);
  try {
    // Temporal also takes offsets, timestamps and names in the wrong case.
    if (/^[A-Z]/.test(name) && at(0).timeZoneId === name) {
      return { name, offsetAt: (instant) => BigInt(at(millisecondsOf(instant)).offsetNanoseconds / 1000) };
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  const near = nearest(name, ["UTC", ...Intl.supportedValuesOf("timeZone")]);
  throw new Failure(`no time zone is named ${quoteWhole(name, 100)}`, {
    hint: near ? `did you mean \`${near}\`?` : "write an IANA name, such as `Europe/Paris` or `UTC`",
  });
}

/** The offset in force when a zone's clocks show a reading. In a gap or an overlap, that from before the change. */
export function offsetOfReading(zone: Zone, reading: bigint): bigint {
  const [before, after] = [zone.offsetAt(reading - DAY), zone.offsetAt(reading + DAY)];
  const fits = (offset: bigint): boolean => zone.offsetAt(reading - offset) === offset;
  return before === after || fits(before) || !fits(after) ? before : after;
}

/** `+HH:MM`, with seconds for the odd offsets of long ago. */
export function offsetText(offset: bigint, separator = ":"): string {
  const size = absolute(offset);
  const parts = [size / HOUR, (size % HOUR) / MINUTE, (size % MINUTE) / SECOND];
  const shown = parts[2] === 0n ? parts.slice(0, 2) : parts;
  return (offset < 0n ? "-" : "+") + shown.map((part) => padded(part)).join(separator);
}

/** From `Z`, or a sign and then hours, minutes and seconds of two digits each. Undefined from 24 hours up. */
export function parseOffset(text: string): Zone | undefined {
  const [hours = 0, minutes = 0, seconds = 0] = text.match(/\d\d/g)?.map(Number) ?? [];
  const size = BigInt(hours * 3600 + minutes * 60 + seconds) * SECOND;
  return size < DAY ? fixedZone(text.startsWith("-") ? -size : size) : undefined;
}
