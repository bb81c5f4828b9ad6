import { type Numeric, toDouble } from "../../value/number.ts";

/** Files give times in seconds, and the model has them in milliseconds. */
export const milliseconds = (seconds: Numeric): number => Math.round(toDouble(seconds) * 1000);

/** A `timeout`, where none or 0 is no limit. One too short to count in milliseconds is still a limit. */
export const timeLimit = (seconds: Numeric = 0): number | undefined =>
  toDouble(seconds) > 0 ? Math.max(milliseconds(seconds), 1) : undefined;
