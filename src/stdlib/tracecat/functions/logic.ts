import { defineFunction, param } from "../../../model/function.ts";
import { unionOf } from "../../../model/type-algebra.ts";
import { t } from "../../../model/type.ts";
import { power } from "../../python/arithmetic.ts";
import { compare, isTruthy } from "../../python/compare.ts";
import { iterate } from "../../python/sequences.ts";
import { sum } from "../../python/sum.ts";
import { operatorAs } from "../operators.ts";
import { seq } from "./signatures.ts";

const pair = [param("a", t.any), param("b", t.any)] as const;
const number = t.union(t.num, t.bool);

export const LOGIC_FUNCTIONS = [
  operatorAs("==", "is_equal"),
  operatorAs("!=", "not_equal", "is_not_equal"),
  operatorAs("<", "less_than"),
  operatorAs("<=", "less_than_or_equal"),
  operatorAs(">", "greater_than"),
  operatorAs(">=", "greater_than_or_equal"),
  operatorAs("not", "not"),
  operatorAs("+", "add"),
  operatorAs("-", "sub"),
  operatorAs("*", "mul"),
  operatorAs("/", "div"),
  operatorAs("%", "mod"),
  defineFunction({
    name: "is_null",
    help: "Whether the value is `None`.",
    params: [param("value", t.any)],
    returns: t.bool,
    run: (value) => value === null,
  }),
  defineFunction({
    name: "not_null",
    aliases: ["is_not_null"],
    help: "Whether the value is anything but `None`.",
    params: [param("value", t.any)],
    returns: t.bool,
    run: (value) => value !== null,
  }),
  defineFunction({
    name: "and",
    help: "`a` if it is false, else `b`. Unlike `&&`, it evaluates both.",
    params: pair,
    returns: unionOf,
    run: (a, b) => (isTruthy(a) ? b : a),
  }),
  defineFunction({
    name: "or",
    help: "`a` if it is true, else `b`. Unlike `||`, it evaluates both.",
    params: pair,
    returns: unionOf,
    run: (a, b) => (isTruthy(a) ? a : b),
  }),
  defineFunction({
    name: "pow",
    help: "The base raised to the exponent; exact for ints.",
    params: [param("base", number), param("exponent", number)],
    returns: t.num,
    run: power,
  }),
  defineFunction({
    name: "sum",
    help: "Adds the items to `start`.",
    params: [param("items", seq), param("start", t.any, 0)],
    returns: ([, start]) => (start ? t.any : t.num),
    run: (items, start) => sum(iterate(items), start),
  }),
  defineFunction({
    name: "min",
    help: "The lesser of two values.",
    params: pair,
    returns: unionOf,
    run: (a, b) => (compare(b, a) < 0 ? b : a),
  }),
  defineFunction({
    name: "max",
    help: "The greater of two values.",
    params: pair,
    returns: unionOf,
    run: (a, b) => (compare(b, a) > 0 ? b : a),
  }),
];
