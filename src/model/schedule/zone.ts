export const DAY = 86_400_000;

const inZone = (instant: number, zone: string): Temporal.ZonedDateTime =>
  Temporal.Instant.fromEpochMilliseconds(Math.floor(instant)).toZonedDateTimeISO(zone);

/** Milliseconds by which a zone's clocks are ahead of UTC. */
export const offsetAt = (instant: number, zone: string): number =>
  zone === "UTC" ? 0 : inZone(instant, zone).offsetNanoseconds / 1e6;

export const readingAt = (instant: number, zone: string): number => instant + offsetAt(instant, zone);

/** The first instant after this one at which the clocks are changed; infinite if they never are. */
export const nextClockChange = (instant: number, zone: string): number =>
  zone === "UTC" ? Infinity : (inZone(instant, zone).getTimeZoneTransition("next")?.epochMilliseconds ?? Infinity);

/** When the clocks first reach a reading: its first pass if they repeat it, and the end of the gap if they skip it. */
export function instantOfReading(reading: number, zone: string): number {
  // No zone is a whole day from UTC, so the answer is after this.
  for (let from = reading - DAY; ;) {
    const instant = Math.max(reading - offsetAt(from, zone), from);
    from = nextClockChange(from, zone);
    if (instant < from) return instant;
  }
}

/** `month` counts from 1. */
export const daysInMonth = (year: number, month: number): number => new Date(Date.UTC(year, month, 0)).getUTCDate();
