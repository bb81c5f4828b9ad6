import { defineFunction, type FunctionDefinition, param } from "../../../model/function.ts";
import { unionOf } from "../../../model/type-algebra.ts";
import { t, type Type } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { Meter } from "../../../value/meter.ts";
import { type Int, intOf } from "../../../value/number.ts";
import { checkItemCount } from "../../../value/size.ts";
import { isList, type List, type Value } from "../../../value/value.ts";
import { floorQuotient } from "../../python/exact.ts";
import { distinct, membershipOf } from "../../python/identity.ts";
import { contains, itemAt, iterate, lengthOf } from "../../python/sequences.ts";
import { indexedTypeOf, itemTypeOf, seq } from "./signatures.ts";

const items = param("items", seq);
const twoSequences = [param("a", seq), param("b", seq)] as const;

const listOfFirst = ([first]: readonly Type[]): Type => t.list(itemTypeOf(first));
const listOfAll = (types: readonly Type[]): Type => t.list(unionOf(types.map(itemTypeOf)));

const shared = (a: List, b: List): List => a.filter(membershipOf(b));

function without(a: List, b: List): List {
  const isUnwanted = membershipOf(b);
  return a.filter((item) => !isUnwanted(item));
}

function setOperation(
  name: string,
  returns: typeof listOfAll,
  help: string,
  run: (a: List, b: List) => List,
): FunctionDefinition {
  return defineFunction({
    name,
    help,
    params: twoSequences,
    returns,
    run: (a, b) => distinct(run(iterate(a), iterate(b))),
  });
}

function flatten(list: List, flat: Value[] = []): List {
  for (const item of list) {
    if (isList(item)) flatten(item, flat);
    else checkItemCount(flat.push(item));
  }
  return flat;
}

function zip(lists: readonly List[]): List {
  const length = lists.length === 0 ? 0 : Math.min(...lists.map((list) => list.length));
  checkItemCount(length * (lists.length + 1));
  return Array.from({ length }, (_, index) => lists.map((list) => list[index] ?? null));
}

function product(lists: readonly List[]): List {
  if (lists.some((list) => list.length === 0)) return [];
  const count = lists.reduce((total, list) => total * list.length, 1);
  checkItemCount(count * (lists.length + 1));
  const meter = new Meter();
  for (const list of lists) meter.add(list, count / list.length);
  return lists.reduce<List[]>((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}

function range(start: Int, end: Int, step: Int): List {
  if (step === 0) throw new Failure("`step` cannot be zero");
  const length = Math.max(-Number(floorQuotient(BigInt(start) - BigInt(end), BigInt(step))), 0);
  checkItemCount(length);
  const isSmall = Math.abs(Number(start)) + Math.abs(Number(end)) + Math.abs(Number(step)) < Number.MAX_SAFE_INTEGER;
  return Array.from({ length }, (_, index) =>
    isSmall ? Number(start) + index * Number(step) : intOf(BigInt(start) + BigInt(index) * BigInt(step)),
  );
}

export const LIST_FUNCTIONS = [
  defineFunction({
    name: "length",
    help: "The number of items, keys or characters.",
    params: [items],
    returns: t.int,
    run: lengthOf,
  }),
  defineFunction({
    name: "is_empty",
    help: "Whether there are no items, keys or characters.",
    params: [items],
    returns: t.bool,
    run: (value) => lengthOf(value) === 0,
  }),
  defineFunction({
    name: "not_empty",
    aliases: ["is_not_empty"],
    help: "Whether there is any item, key or character.",
    params: [items],
    returns: t.bool,
    run: (value) => lengthOf(value) > 0,
  }),
  defineFunction({
    name: "at",
    help: "An item by its index, or a value by its key. A missing one is an error.",
    params: [items, param("index", t.any)],
    returns: ([container]) => indexedTypeOf(container),
    run: itemAt,
  }),
  defineFunction({
    name: "is_in",
    aliases: ["contains"],
    help: "Whether the item, which comes first, is in a list, is a key of a dict, or is part of a text.",
    params: [param("item", t.any), items],
    returns: t.bool,
    run: (item, container) => contains(container, item),
  }),
  defineFunction({
    name: "not_in",
    aliases: ["is_not_in", "does_not_contain"],
    help: "The opposite of `is_in`.",
    params: [param("item", t.any), items],
    returns: t.bool,
    run: (item, container) => !contains(container, item),
  }),
  defineFunction({
    name: "contains_any_of",
    help: "Whether the two have an item in common.",
    params: twoSequences,
    returns: t.bool,
    run: (a, b) => iterate(a).some(membershipOf(iterate(b))),
  }),
  defineFunction({
    name: "contains_none_of",
    help: "Whether the two have no item in common.",
    params: twoSequences,
    returns: t.bool,
    run: (a, b) => !iterate(a).some(membershipOf(iterate(b))),
  }),
  defineFunction({
    name: "compact",
    help: "The items that are not `None`.",
    params: [items],
    returns: listOfFirst,
    run: (value) => iterate(value).filter((item) => item !== null),
  }),
  defineFunction({
    name: "drop_nulls",
    help: "The items that are neither `None` nor empty text.",
    params: [items],
    returns: listOfFirst,
    run: (value) => iterate(value).filter((item) => item !== null && item !== ""),
  }),
  defineFunction({
    name: "flatten",
    help: "One list of the items of lists within lists, however deep.",
    params: [items],
    returns: t.list(t.any),
    run: (value) => flatten(iterate(value)),
  }),
  defineFunction({
    name: "unique",
    help: "The items with no repeats, each where it first appears.",
    params: [items],
    returns: listOfFirst,
    run: (value) => distinct(iterate(value)),
  }),
  setOperation("union", listOfAll, "The items that are in either, with no repeats.", (a, b) => [...a, ...b]),
  setOperation("intersection", listOfFirst, "The items that are in both, with no repeats.", shared),
  setOperation("difference", listOfFirst, "The items of `a` that `b` lacks, with no repeats.", without),
  setOperation("symmetric_difference", listOfAll, "The items that are in only one, with no repeats.", (a, b) => [
    ...without(a, b),
    ...without(b, a),
  ]),
  defineFunction({
    name: "zip",
    help: "A list of all the first items, one of all the second items, and so on up to the shortest.",
    params: [],
    rest: items,
    returns: (types) => t.list(listOfAll(types)),
    run: (...sequences) => zip(sequences.map(iterate)),
  }),
  defineFunction({
    name: "iter_product",
    help: "Every way to take one item from each.",
    params: [],
    rest: items,
    returns: (types) => t.list(listOfAll(types)),
    run: (...sequences) => product(sequences.map(iterate)),
  }),
  defineFunction({
    name: "range",
    help: "The ints from `start` up to `end`, which is left out.",
    params: [param("start", t.int), param("end", t.int), param("step", t.int, 1)],
    returns: t.list(t.int),
    run: range,
  }),
];
