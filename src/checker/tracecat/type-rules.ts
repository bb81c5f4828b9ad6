import { unionOf } from "../../model/type-algebra.ts";
import { t, type Type } from "../../model/type.ts";
import { indexedTypeOf, itemTypeOf, seq } from "../../stdlib/tracecat/functions/signatures.ts";
import { date, datetime, duration, time } from "../../stdlib/tracecat/functions/when.ts";
import { mayFit } from "../types/fit.ts";
import type { Overload, TypeRules } from "../types/rules.ts";

/** Python's operators, by type. A property test holds this table to what they really do. */

const whole = t.union(t.int, t.bool);
const number = t.union(whole, t.float);
const [list, dict] = [t.list(t.any), t.dict()];
const moment = t.union(datetime, date);
const scalar = t.union(number, t.str, t.none, moment, time, duration);

const first = ([type = t.any]: readonly Type[]): Type => type;
const second = ([, type = t.any]: readonly Type[]): Type => type;

const ARITHMETIC: Overload[] = [
  { takes: [whole, whole], gives: t.int },
  { takes: [number, number], gives: t.float },
];

const SIGN: Overload[] = [
  { takes: [whole], gives: t.int },
  { takes: [t.union(t.float, duration)], gives: first },
];

const ORDER: Overload[] = [number, t.str, list, datetime, date, time, duration].map((type) => ({
  takes: [type, type],
}));
const MEMBERSHIP: Overload[] = [{ takes: [t.any, list] }, { takes: [scalar, dict] }, { takes: [t.str, t.str] }];
const CAST: Overload[] = [{ takes: [t.union(number, t.str)] }];

const INDEX: Overload[] = [
  { takes: [t.union(list, t.str), whole], gives: ([owner]) => indexedTypeOf(owner) },
  { takes: [dict, scalar], gives: ([owner]) => indexedTypeOf(owner) },
];

const ADD: Overload[] = [
  ...ARITHMETIC,
  { takes: [t.str, t.str], gives: t.str },
  { takes: [list, list], gives: (lists) => t.list(unionOf(lists.map(itemTypeOf))) },
  { takes: [t.union(moment, duration), duration], gives: first },
  { takes: [duration, moment], gives: second },
];

const SUBTRACT: Overload[] = [
  ...ARITHMETIC,
  { takes: [t.union(moment, duration), duration], gives: first },
  { takes: [datetime, datetime], gives: duration },
  { takes: [date, date], gives: duration },
];

const MULTIPLY: Overload[] = [
  ...ARITHMETIC,
  { takes: [t.str, whole], gives: t.str },
  { takes: [whole, t.str], gives: t.str },
  { takes: [list, whole], gives: first },
  { takes: [whole, list], gives: second },
  { takes: [duration, number], gives: duration },
  { takes: [number, duration], gives: duration },
];

const DIVIDE: Overload[] = [
  { takes: [number, number], gives: t.float },
  { takes: [duration, number], gives: duration },
  { takes: [duration, duration], gives: t.float },
];

const MODULO: Overload[] = [
  ...ARITHMETIC,
  { takes: [duration, duration], gives: duration },
  { takes: [t.str, t.any], gives: t.str },
];

/** Each with the operators and functions that share it. */
const TABLE: [names: string[], overloads: Overload[]][] = [
  [["+", "add"], ADD],
  [["-", "sub"], SUBTRACT],
  [["*", "mul"], MULTIPLY],
  [["/", "div"], DIVIDE],
  [["%", "mod"], MODULO],
  [["unary -", "unary +"], SIGN],
  [["<", "<=", ">", ">=", "min", "max"], ORDER],
  [["less_than", "less_than_or_equal", "greater_than", "greater_than_or_equal"], ORDER],
  [["in", "not in", "is_in", "not_in"], MEMBERSHIP],
  [["[]", "at"], INDEX],
  [["int", "float"], CAST],
  [["iterate"], [{ takes: [seq], gives: ([items]) => t.list(itemTypeOf(items)) }]],
  [["lookup"], [{ takes: [dict, scalar] }]],
  [["sum"], [{ takes: [t.union(t.list(number), dict)] }]],
];

const OVERLOADS = new Map(TABLE.flatMap(([names, overloads]) => names.map((name) => [name, overloads])));

const EQUALITIES = new Set(["==", "!=", "is", "is not", "is_equal", "not_equal"]);

/** By the kind that an argument should be: the other kinds that may be made into it. */
const CONVERSIONS: Partial<Record<Type["kind"], readonly Type["kind"][]>> = {
  int: ["str", "enum", "float"],
  float: ["str", "enum", "int"],
  bool: ["str", "enum"],
  str: ["boxed"],
  boxed: ["str", "enum", "int", "float"],
};

export const TRACECAT_TYPE_RULES: TypeRules = {
  overloadsOf: ({ name }) => OVERLOADS.get(name) ?? [],
  everyKind: [t.none, t.bool, t.int, t.float, t.str, list, dict, datetime, date, time, duration],
  convertsArgument: (given, wanted) => CONVERSIONS[wanted.kind]?.includes(given.kind) ?? false,
  testsForNull: ({ args }, { name }) =>
    name === "is_null" ||
    name === "not_null" ||
    (EQUALITIES.has(name) && args.some((each) => each.kind === "literal" && each.value === null)),
  indexes: ({ name }) => name === "[]" || name === "at",
  hintFor({ name }, args) {
    const has = (type: Type): boolean => args.some((each) => mayFit(each, type));
    if (!has(t.str) || name === "[]" || name === "at") return undefined;
    if (has(t.union(moment, duration)))
      return "a time from a payload or a result is text: read it with `FN.to_datetime`";
    return has(number) ? "convert one side with `str()` or `int()`" : undefined;
  },
};
