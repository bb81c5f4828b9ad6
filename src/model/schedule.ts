/**
 * An *instant* is milliseconds since the epoch. A *reading* is what a wall clock shows, written as the instant at which
 * a clock in UTC shows the same.
 */

/** Each field lists, in order, the values at which it matches. */
export interface Cron {
  readonly kind: "cron";
  readonly seconds: readonly number[];
  readonly minutes: readonly number[];
  readonly hours: readonly number[];
  readonly days: readonly number[];
  /** Whether a month's last day counts among `days`. */
  readonly lastDay: boolean;
  readonly months: readonly number[];
  /** Sunday is 0. */
  readonly weekdays: readonly number[];
  /** Whether a date needs only one of `days` and `weekdays`, as opposed to both. */
  readonly eitherDay: boolean;
  /** Undefined for every year. */
  readonly years: readonly number[] | undefined;
  readonly zone: string;
}

/** The anchor, then each time that `milliseconds` more have passed, whatever the clocks do. */
export interface ElapsedInterval {
  readonly kind: "elapsed";
  /** An instant. */
  readonly anchor: number;
  readonly milliseconds: number;
}

/** The anchor, then the same time of day every `count` days or months. A month that is too short gives its last day. */
export interface CalendarInterval {
  readonly kind: "calendar";
  /** A reading in `zone`. */
  readonly anchor: number;
  readonly count: number;
  readonly unit: "day" | "month";
  readonly zone: string;
}

export interface Once {
  readonly kind: "once";
  /** An instant. */
  readonly at: number;
}

export type Timing = Cron | ElapsedInterval | CalendarInterval | Once;

/** A set of instants, its *slots*. `nextSlot` finds them. */
export interface Schedule {
  readonly timing: Timing;
  /** Instants. A slot may fall on either. */
  readonly start?: number | undefined;
  readonly end?: number | undefined;
}
