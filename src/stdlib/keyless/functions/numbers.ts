import { defineFunction, type FunctionDefinition, param } from "../../../model/function.ts";
import { plainValue } from "../../../model/plain-words.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { compare, type Exact, parseExact, roundTo, shift, subtract } from "../../../value/decimal.ts";
import { type Int, isInt } from "../../../value/number.ts";
import type { Value } from "../../../value/value.ts";
import { NUMBER, NUMBER_OR_TEXT, numberOf, wholeNumberOf } from "../types.ts";

const MAX_PLACES = 255;
const WEI_PLACES = { ether: 18, gwei: 9, wei: 0 };

const N = param("n", NUMBER_OR_TEXT);
const DECIMALS = param("decimals", NUMBER_OR_TEXT);
const UNIT = param("unit", t.enum("ether", "gwei", "wei"), "ether");

function toBaseUnits(n: Value, places: number): Int {
  const units = shift(numberOf("n", n), places);
  if (isInt(units)) return units;
  throw new Failure(`${plainValue(n)} has more than ${places} decimals`, {
    hint: `amounts are never rounded unasked; \`floor(n, ${places})\` drops the rest`,
  });
}

const rounding = (name: "floor" | "ceil" | "round", help: string): FunctionDefinition =>
  defineFunction({
    name,
    help,
    params: [N, param("places", NUMBER_OR_TEXT, 0)],
    returns: NUMBER,
    run: (n, places) => roundTo(numberOf("n", n), wholeNumberOf("places", places, -MAX_PLACES, MAX_PLACES), name),
  });

const extreme = (name: string, help: string, sign: number): FunctionDefinition =>
  defineFunction({
    name,
    help,
    params: [N],
    rest: param("more", NUMBER_OR_TEXT),
    returns: NUMBER,
    run: (...all) =>
      all
        .map((each) => numberOf("n", each))
        .reduce((best: Exact, each) => (compare(each, best) * sign > 0 ? each : best)),
  });

export const NUMBER_FUNCTIONS: readonly FunctionDefinition[] = [
  defineFunction({
    name: "parseUnits",
    help: "Whole tokens as base units. It refuses surplus decimals.",
    params: [N, DECIMALS],
    returns: t.int,
    run: (n, decimals) => toBaseUnits(n, wholeNumberOf("decimals", decimals, 0, MAX_PLACES)),
  }),
  defineFunction({
    name: "formatUnits",
    help: "Base units as whole tokens.",
    params: [N, DECIMALS],
    returns: NUMBER,
    run: (n, decimals) => shift(numberOf("n", n), -wholeNumberOf("decimals", decimals, 0, MAX_PLACES)),
  }),
  defineFunction({
    name: "toWei",
    help: "Ether, or gwei, as wei. It refuses surplus decimals.",
    params: [N, UNIT],
    returns: t.int,
    run: (n, unit) => toBaseUnits(n, WEI_PLACES[unit]),
  }),
  defineFunction({
    name: "fromWei",
    help: "Wei as ether, or gwei.",
    params: [N, UNIT],
    returns: NUMBER,
    run: (n, unit) => shift(numberOf("n", n), -WEI_PLACES[unit]),
  }),
  defineFunction({
    name: "toNumber",
    help: "The number that decimal or `0x` text spells.",
    params: [param("x", NUMBER_OR_TEXT)],
    returns: NUMBER,
    run: (x) =>
      typeof x === "string" && /^0x[\da-f]{1,1000000}$/i.test(x) ? parseExact(String(BigInt(x))) : numberOf("x", x),
  }),
  defineFunction({
    name: "toHex",
    help: "A whole number from 0 as `0x` text.",
    params: [N],
    returns: t.str,
    run(n) {
      const number = numberOf("n", n);
      if (isInt(number) && number >= 0) return `0x${number.toString(16)}`;
      throw new Failure(`\`n\` must be a whole number from 0, not ${plainValue(n)}`);
    },
  }),
  extreme("min", "The least of the numbers.", -1),
  extreme("max", "The greatest of the numbers.", 1),
  defineFunction({
    name: "abs",
    help: "The number without its sign.",
    params: [N],
    returns: NUMBER,
    run(n) {
      const number = numberOf("n", n);
      return compare(number, 0) < 0 ? subtract(0, number) : number;
    },
  }),
  rounding("floor", "Rounds down, to so many places."),
  rounding("ceil", "Rounds up, to so many places."),
  rounding("round", "Rounds to so many places, with halves away from zero."),
];
