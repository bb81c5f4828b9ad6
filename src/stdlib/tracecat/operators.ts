import { defineFunction, type FunctionDefinition, param } from "../../model/function.ts";
import { t, type Type } from "../../model/type.ts";
import { parseWaitUntil } from "../../parser/tracecat/wait-until.ts";
import { typeNameOf, type Value } from "../../value/value.ts";
import { add, affirm, divide, modulo, multiply, negate, subtract } from "../python/arithmetic.ts";
import { compare, equals, isTruthy } from "../python/compare.ts";
import { toFloat, toInt } from "../python/numbers.ts";
import { contains, itemAt, iterate } from "../python/sequences.ts";
import { toText } from "../python/text.ts";

const unary = (name: string, returns: Type, help: string, run: (value: Value) => Value): FunctionDefinition =>
  defineFunction({ name, help, params: [param("value", t.any)], returns, run });

const binary = (name: string, returns: Type, help: string, run: (a: Value, b: Value) => Value): FunctionDefinition =>
  defineFunction({ name, help, params: [param("a", t.any), param("b", t.any)], returns, run });

const isSame = (a: Value, b: Value): boolean => typeNameOf(a) === typeNameOf(b) && equals(a, b);

const toBool = (value: Value): boolean => (typeof value === "string" ? /^(?:true|1)$/i.test(value) : isTruthy(value));

export const OPERATORS: readonly FunctionDefinition[] = [
  binary("+", t.any, "Adds numbers or a duration, or joins two strs or two lists.", add),
  binary("-", t.any, "Subtracts numbers, durations or times.", subtract),
  binary("*", t.any, "Multiplies numbers or a duration, or repeats a str or list.", multiply),
  binary("/", t.any, "Divides numbers, always giving a float, or a duration.", divide),
  binary("%", t.any, "The remainder, with the divisor's sign; after a str, printf formatting.", modulo),
  binary("==", t.bool, "Whether the two are equal in value.", equals),
  binary("!=", t.bool, "Whether the two differ in value.", (a, b) => !equals(a, b)),
  binary("<", t.bool, "Whether `a` is less than `b`.", (a, b) => compare(a, b) < 0),
  binary("<=", t.bool, "Whether `a` is at most `b`.", (a, b) => compare(a, b) <= 0),
  binary(">", t.bool, "Whether `a` is greater than `b`.", (a, b) => compare(a, b) > 0),
  binary(">=", t.bool, "Whether `a` is at least `b`.", (a, b) => compare(a, b) >= 0),
  binary("in", t.bool, "An item of a list, a key of a dict, or part of a str.", (a, b) => contains(b, a)),
  binary("not in", t.bool, "The opposite of `in`.", (a, b) => !contains(b, a)),
  binary("is", t.bool, "Of the same type, and equal.", isSame),
  binary("is not", t.bool, "The opposite of `is`.", (a, b) => !isSame(a, b)),
  binary("[]", t.any, "An item by index or key; a missing one is an error.", itemAt),
  unary("unary -", t.any, "Negates.", negate),
  unary("unary +", t.any, "The number itself.", affirm),
  unary("not", t.bool, "True for a falsy value.", (value) => !isTruthy(value)),
  unary("int", t.int, "Casts a number or decimal text, cutting toward zero.", toInt),
  unary("float", t.float, "Casts a number or its text.", toFloat),
  unary("str", t.str, "The text form.", toText),
  unary("bool", t.bool, "Text is true only as `true` or `1`; other values go by their truth.", toBool),
  unary("iterate", t.list(t.any), "What `for_each` goes through.", iterate),
  defineFunction({
    name: "milliseconds until",
    help: "How long `wait_until` has to wait.",
    params: [param("wait_until", t.union(t.str, t.boxed("datetime")))],
    returns: t.int,
    volatile: true,
    run: (time) => Math.max(Math.ceil(parseWaitUntil(toText(time), Date.now()) - Date.now()), 0),
  }),
];

/** An operator as a function. */
export function operatorAs(symbol: string, name: string, ...aliases: string[]): FunctionDefinition {
  const operator = OPERATORS.find((each) => each.name === symbol);
  if (!operator) throw new TypeError(`there is no operator ${symbol}`);
  return { ...operator, name, aliases };
}
