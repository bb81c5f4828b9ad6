import type { Cron } from "../schedule.ts";
import { DAY, daysInMonth } from "./zone.ts";

/** The longest wait for a date that does come: 29 February on a given weekday, across the turn of a century. */
const LONGEST_WAIT_IN_YEARS = 40;

/** The first wall-clock reading after this one that a cron matches. */
export function nextCronReading(cron: Cron, after: number): number | undefined {
  for (const midnight of matchingDates(cron, after)) {
    const time = firstTimeAfter(cron, after - midnight);
    if (time !== undefined) return midnight + time;
  }
  return undefined;
}

function* matchingDates(cron: Cron, from: number): Generator<number> {
  const firstYear = new Date(from).getUTCFullYear();
  const years = cron.years ?? Array.from({ length: LONGEST_WAIT_IN_YEARS + 1 }, (_, index) => firstYear + index);
  for (const year of years) {
    for (const month of cron.months) {
      if (Date.UTC(year, month) <= from) continue;
      const length = daysInMonth(year, month);
      for (let day = 1; day <= length; day++) {
        const midnight = Date.UTC(year, month - 1, day);
        if (midnight + DAY <= from) continue;
        const byDay = cron.days.includes(day) || (cron.lastDay && day === length);
        const byWeekday = cron.weekdays.includes(new Date(midnight).getUTCDay());
        if (cron.eitherDay ? byDay || byWeekday : byDay && byWeekday) yield midnight;
      }
    }
  }
}

/** Both times are milliseconds since midnight. */
function firstTimeAfter({ hours, minutes, seconds }: Cron, after: number): number | undefined {
  for (const hour of hours) {
    if ((hour + 1) * 3_600_000 <= after) continue;
    for (const minute of minutes) {
      const start = hour * 3_600_000 + minute * 60_000;
      if (start + 60_000 <= after) continue;
      const second = seconds.find((each) => start + each * 1000 > after);
      if (second !== undefined) return start + second * 1000;
    }
  }
  return undefined;
}
