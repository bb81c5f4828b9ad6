import { type Amount, type Duration, type Share, WHOLE } from "../../../model/chain-order.ts";
import { plainValue } from "../../../model/plain-words.ts";
import { Failure } from "../../../source/errors.ts";
import { plural } from "../../../source/wording.ts";
import { compare, type Exact, exactOf, parseExact, roundTo, shift } from "../../../value/decimal.ts";
import { intOf, isInt } from "../../../value/number.ts";
import type { Value } from "../../../value/value.ts";
import { addTime, type Unit, unitOf, UNITS } from "../time.ts";
import { numberOf } from "../types.ts";

export const COIN_DECIMALS = 18;
export const GWEI_DECIMALS = 9;

const TOO_MANY_UNITS = 2n ** 256n;

export function amountOf(name: string, value: Value, { mayBeZero = false } = {}): Amount {
  const number = numberOf(name, value);
  if (compare(number, 0) > 0 || (mayBeZero && number === 0)) return String(number);
  throw new Failure(`\`${name}\` must be ${mayBeZero ? "zero or more" : "more than zero"}, not ${String(number)}`);
}

/** Never rounds. */
export function toBaseUnits(
  amount: Amount,
  { decimals, symbol }: { decimals: number; symbol?: string | undefined },
): bigint {
  const units = shift(parseExact(amount), decimals);
  if (!isInt(units)) {
    throw new Failure(`${amount} is finer than the ${plural(decimals, "decimal")} of ${symbol ?? "the token"}`, {
      hint: `an amount is never rounded for you; \`floor(n, ${decimals})\` does that`,
    });
  }
  if (units < TOO_MANY_UNITS) return BigInt(units);
  throw new Failure("the amount does not fit in 256 bits");
}

export const fromBaseUnits = (units: bigint, decimals: number): Exact => shift(intOf(units), -decimals);

/** The sign is required, as 0.5 could mean half a per cent or half of all. */
export function shareOf(name: string, value: Value): Share {
  const percent = typeof value === "string" && value.endsWith("%") ? exactOf(value.slice(0, -1).trim()) : undefined;
  if (percent !== undefined && compare(percent, 0) >= 0 && compare(percent, 100) <= 0)
    return BigInt(String(roundTo(shift(percent, 16), 0, "floor")));
  throw new Failure(`\`${name}\` must be a percentage from 0% to 100%, not ${plainValue(value)}`, {
    hint: "write it with its sign, such as `0.5%`",
  });
}

export const percentText = (share: Share): string => `${String(roundTo(fromBaseUnits(share, 16), 4, "ceil"))}%`;

/** How much less `part` is than `whole`, rounded up. */
export const shortfall = (part: bigint, whole: bigint): Share => WHOLE - (part * WHOLE) / whole;

const UNIT_LETTERS: Readonly<Record<string, Unit>> = { h: "hour", d: "day", w: "week" };

export function durationOf(name: string, value: Value): Duration {
  const [, count, unit] = (typeof value === "string" && /^(\d+(?:\.\d+)?) *([a-z]+)$/i.exec(value.trim())) || [];
  if (count === undefined || unit === undefined) {
    throw new Failure(`\`${name}\` must be a number and a unit, not ${plainValue(value)}`, {
      hint: "such as `20 minutes`, `30 days` or `12h`",
    });
  }
  const duration = { count, unit: (unit.length === 1 && UNIT_LETTERS[unit]) || unitOf(unit, UNITS) };
  if (after(0, duration) < Date.UTC(2970)) return duration;
  throw new Failure(`\`${name}\` must be less than a thousand years`);
}

/** Both times are milliseconds since the epoch. */
export const after = (instant: number, { count, unit }: Duration): number => addTime(instant, parseExact(count), unit);
