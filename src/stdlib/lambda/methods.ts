import { describeValue } from "../../model/type-faults.ts";
import { Failure } from "../../source/errors.ts";
import { type Dict, dictGet, isDict } from "../../value/dict.ts";
import { isList, type List, typeNameOf, type Value } from "../../value/value.ts";
import { isSubset, same } from "./relations.ts";
import { difference, intersection, symmetricDifference, union } from "./sets.ts";
import { integer, method, type Method, type Methods } from "./signature.ts";
import { built, spendOnText } from "./steps.ts";
import { TEXT_METHODS } from "./text-methods.ts";
import { asKey, Callable, setOf, Tuple, ValueSet, View } from "./values.ts";

const TUPLE_METHODS: Methods<List> = {
  count: method("value /", (items, sought) => items.filter((item) => same(item, sought)).length),
  index: method("value start? stop? /", (items, sought, start = 0, stop = items.length) => {
    const place = (bound: number): number => (bound < 0 ? bound + items.length : bound);
    const [from, to] = [place(integer(start)), place(integer(stop))];
    const index = items.findIndex((item, at) => at >= from && at < to && same(item, sought));
    if (index < 0) throw new Failure(`no item equals ${describeValue(sought)}`);
    return index;
  }),
};

/** Nothing can change a value, so it serves as its own copy. */
const copy = method("", (owner: Value) => owner);

const LIST_METHODS: Methods<List> = { ...TUPLE_METHODS, copy };

const DICT_METHODS: Methods<Dict> = {
  copy,
  get: method("key default? /", (dict, key, fallback = null) => {
    const found = dictGet(dict, asKey(key));
    return found === undefined ? fallback : found;
  }),
  items: method("", (dict) => new View("dict_items", dict)),
  keys: method("", (dict) => new View("dict_keys", dict)),
  values: method("", (dict) => new View("dict_values", dict)),
};

function withEach(combine: (a: Value, b: Value) => ValueSet): Method<ValueSet> {
  return (set, others, keywords) => {
    if (keywords.size > 0) throw new Failure("it takes no keywords");
    return others.reduce((result, other) => combine(result, other), set);
  };
}

const SET_METHODS: Methods<ValueSet> = {
  difference: withEach(difference),
  intersection: withEach(intersection),
  isdisjoint: method("other /", (set, other) => intersection(set, other).size === 0),
  issubset: method("other /", (set, other) => isSubset(set, setOf(other))),
  issuperset: method("other /", (set, other) => isSubset(setOf(other), set)),
  symmetric_difference: method("other /", symmetricDifference),
  union: withEach(union),
};

/** By the name of the built-in that makes such a value. */
export const METHOD_NAMES: ReadonlyMap<string, readonly string[]> = new Map([
  ["str", Object.keys(TEXT_METHODS)],
  ["list", Object.keys(LIST_METHODS)],
  ["tuple", Object.keys(TUPLE_METHODS)],
  ["dict", Object.keys(DICT_METHODS)],
  ["set", Object.keys(SET_METHODS)],
]);

function bind<Owner>(methods: Methods<Owner>, owner: Owner, name: string): Callable | undefined {
  const found = Object.hasOwn(methods, name) ? methods[name] : undefined;
  return found && new Callable((args, keywords) => found(owner, args, keywords));
}

function findMethod(owner: Value, name: string): Callable | undefined {
  if (typeof owner === "string") {
    const bound = bind(TEXT_METHODS, owner, name);
    return (
      bound &&
      new Callable((args, keywords) => {
        spendOnText(owner);
        return built(bound.call(args, keywords));
      })
    );
  }
  if (isDict(owner)) return bind(DICT_METHODS, owner, name);
  if (isList(owner)) return bind(LIST_METHODS, owner, name);
  if (owner instanceof Tuple) return bind(TUPLE_METHODS, owner.items, name);
  return owner instanceof ValueSet ? bind(SET_METHODS, owner, name) : undefined;
}

/** `owner.name` */
export function boundMethod(owner: Value, name: string): Callable {
  const found = findMethod(owner, name);
  if (!found) throw new Failure(`${typeNameOf(owner)} has no method \`${name}\``);
  return found;
}

/** `str.lower` and its like, which take their owner first. */
export function unboundMethod(type: string, name: string): Callable {
  return new Callable(([owner = null, ...args], keywords) => {
    if (typeNameOf(owner) !== type) throw new Failure(`\`${type}.${name}\` does not take ${typeNameOf(owner)}`);
    return boundMethod(owner, name).call(args, keywords);
  });
}
