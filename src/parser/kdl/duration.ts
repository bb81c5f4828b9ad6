import { Failure } from "../../source/errors.ts";
import type { Int } from "../../value/number.ts";

const DURATION = /^(\d+\.?\d*|\.\d+) *(ms|s|secs?|m|mins?|h|hrs?)?$/i;
const UNITS: Readonly<Record<string, number>> = { s: 1000, m: 60_000, h: 3_600_000 };

/** Whole milliseconds, from an integer of them or from text such as `1.5s`. Throws a `Failure`. */
export function parseDuration(duration: Int | string): number {
  const [, amount, unit = "ms"] = DURATION.exec(String(duration).trim()) ?? [];
  const scale = unit.toLowerCase() === "ms" ? 1 : (UNITS[unit.charAt(0).toLowerCase()] ?? 1);
  const milliseconds = Math.round(Number(amount) * scale);
  if (Number.isSafeInteger(milliseconds)) return milliseconds;
  throw new Failure(`\`${duration}\` is not a duration`, {
    hint: 'write milliseconds, or one number and unit: "250ms", "1.5s", "2m", "1h"',
  });
}
