import { defineFunction, type FunctionDefinition, param } from "../../model/function.ts";
import { plainValue } from "../../model/plain-words.ts";
import { t } from "../../model/type.ts";
import { Failure } from "../../source/errors.ts";
import { add, compare, divide, type Exact, exactOf, multiply, remainder, subtract } from "../../value/decimal.ts";
import { isInt } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";
import { compareText } from "../python/compare.ts";
import { memberOf } from "./selectors.ts";
import { NUMBER } from "./types.ts";
import { equals, isTruthy } from "./values.ts";

const SIDES = [param("left", t.any), param("right", t.any)] as const;

function operandOf(operator: string, value: Value): Exact {
  const number = exactOf(value);
  if (number !== undefined) return number;
  const hint = operator === "+" && typeof value === "string" ? "`concat` joins text" : undefined;
  throw new Failure(`\`${operator}\` takes numbers, not ${plainValue(value)}`, { hint });
}

const arithmetic = (name: string, help: string, compute: (a: Exact, b: Exact) => Exact): FunctionDefinition =>
  defineFunction({
    name,
    help,
    params: SIDES,
    returns: NUMBER,
    run: (left, right) => compute(operandOf(name, left), operandOf(name, right)),
  });

function order(left: Value, right: Value): number {
  const [a, b] = [exactOf(left), exactOf(right)];
  if (a !== undefined && b !== undefined) return compare(a, b);
  if (typeof left === "string" && typeof right === "string") return compareText(left, right);
  throw new Failure(`cannot order ${plainValue(left)} and ${plainValue(right)}`);
}

const comparison = (name: string, help: string, run: (left: Value, right: Value) => boolean): FunctionDefinition =>
  defineFunction({ name, help, params: SIDES, returns: t.bool, run });

export const OPERATORS: readonly FunctionDefinition[] = [
  comparison("==", "Whether two values are equal.", equals),
  comparison("!=", "Whether two values differ.", (left, right) => !equals(left, right)),
  comparison("<", "Less than.", (left, right) => order(left, right) < 0),
  comparison("<=", "At most.", (left, right) => order(left, right) <= 0),
  comparison(">", "Greater than.", (left, right) => order(left, right) > 0),
  comparison(">=", "At least.", (left, right) => order(left, right) >= 0),
  arithmetic("+", "The sum.", add),
  arithmetic("-", "The difference.", subtract),
  arithmetic("*", "The product.", multiply),
  arithmetic("/", "The quotient; one that does not end is cut at 18 places.", divide),
  arithmetic("%", "The remainder, with the sign of the left side.", remainder),
  defineFunction({
    name: "unary -",
    help: "The number with its sign changed.",
    params: [param("value", t.any)],
    returns: NUMBER,
    run: (value) => subtract(0, operandOf("-", value)),
  }),
  defineFunction({
    name: "!",
    help: "Whether a value is false.",
    params: [param("value", t.any)],
    returns: t.bool,
    run: (value) => !isTruthy(value),
  }),
  defineFunction({
    name: "[]",
    help: "A field or an item; null when there is none.",
    params: [param("value", t.any), param("key", t.any)],
    returns: t.any,
    run(value, key) {
      if (typeof key === "string" || isInt(key)) return memberOf(value, String(key)) ?? null;
      if (key === null) return null;
      throw new Failure(`a key is text or a whole number, not ${plainValue(key)}`);
    },
  }),
];
