import { Failure } from "../../source/errors.ts";
import { dictEntries, type Entry, isDict } from "../../value/dict.ts";
import { floatOf } from "../../value/number.ts";
import { isList, type List, typeNameOf, type Value } from "../../value/value.ts";
import { finderOf } from "../path/from-text.ts";
import { add } from "../python/arithmetic.ts";
import { isTruthy } from "../python/compare.ts";
import { toFloat, toInt } from "../python/numbers.ts";
import { lengthOf } from "../python/sequences.ts";
import { sum } from "../python/sum.ts";
import { toText } from "../python/text.ts";
import { absolute, intInBase, round } from "./numbers.ts";
import { order } from "./relations.ts";
import { exported } from "./result.ts";
import { binderOf, builtIn, integer, invoke, string } from "./signature.ts";
import { spend, spendOnIndexing } from "./steps.ts";
import {
  buildDict,
  Callable,
  Collection,
  itemsOf,
  iterableOf,
  NO_KEYWORDS,
  Range,
  setOf,
  Stream,
  Tuple,
  ValueSet,
} from "./values.ts";

/** Whether some item has this truth. It looks no further than the first. */
function finds(items: Value, truth: boolean): boolean {
  for (const item of iterableOf(items)) {
    spend(1 / 2);
    if (isTruthy(item) === truth) return true;
  }
  return false;
}

export function entryFrom(pair: Value): Entry {
  const [key, value, ...extra] = itemsOf(pair);
  if (key === undefined || value === undefined || extra.length > 0) throw new Failure("a dict is made of pairs");
  return [key, value];
}

const bindDict = binderOf(["iterable?", "/"]);

const dict = new Callable((args, keywords) => {
  const [source = []] = bindDict(args, NO_KEYWORDS);
  return buildDict([...(isDict(source) ? dictEntries(source) : itemsOf(source).map(entryFrom)), ...keywords]);
});

function* numbered(items: Iterable<Value>, start: Value): Generator<Value> {
  let index = 0;
  for (const item of items) {
    spend(1);
    yield new Tuple([add(start, index++), item]);
  }
}

function* zipped(sources: readonly Iterator<Value>[], isStrict: boolean): Generator<Value> {
  while (sources.length > 0) {
    spend(1);
    const row: Value[] = [];
    for (const source of sources) {
      const next = source.next();
      if (next.done) {
        if (isStrict && (row.length > 0 || sources.some((each) => !each.next().done))) {
          throw new Failure("the arguments of a strict `zip` differ in length");
        }
        return;
      }
      row.push(next.value);
    }
    yield new Tuple(row);
  }
}

const bindZip = binderOf(["*", "strict?"]);

const zip = new Callable((args, keywords) => {
  const [strict = false] = bindZip([], keywords);
  return new Stream(
    zipped(
      args.map((each) => iterableOf(each)[Symbol.iterator]()),
      isTruthy(strict),
    ),
  );
});

const withKeys = (items: List, key: Value): { item: Value; rank: Value }[] =>
  items.map((item) => ({ item, rank: key === null ? item : invoke(key, [item]) }));

const bindExtreme = binderOf(["*", "key?", "default?"]);

/** `max` with a direction of 1, and `min` with -1. A tie gives the first. */
function extreme(direction: 1 | -1): Callable {
  return new Callable((args, keywords) => {
    const [key = null, fallback] = bindExtreme([], keywords);
    if (args.length !== 1 && fallback !== undefined) throw new Failure("`default` goes with exactly one argument");
    const ranked = withKeys(args.length === 1 ? itemsOf(args[0] ?? null) : args, key);
    if (ranked.length > 0)
      return ranked.reduce((best, next) => (order(next.rank, best.rank) * direction > 0 ? next : best)).item;
    if (fallback === undefined) throw new Failure("there are no items", { hint: "give it a `default=`" });
    return fallback;
  });
}

function sorted(items: Value, key: Value = null, reverse: Value = false): List {
  const direction = isTruthy(reverse) ? -1 : 1;
  return withKeys(itemsOf(items), key)
    .sort((a, b) => order(a.rank, b.rank) * direction)
    .map(({ item }) => item);
}

function reversed(items: Value): Stream {
  if (items instanceof ValueSet || items instanceof Stream) throw new Failure(`cannot reverse a ${items.typeName}`);
  if (!(items instanceof Range)) return new Stream(itemsOf(items).toReversed().values());
  const { start, step, size } = items;
  return new Stream(new Range(start + (size - 1) * step, start - step, -step).lazily());
}

function range(...bounds: Value[]): Range {
  const [first = 0, stop, step = 1] = bounds.map(integer);
  if (![first, stop ?? 0, step].every(Number.isSafeInteger)) throw new Failure("a range's bounds must be within 2**53");
  return stop === undefined ? new Range(0, first, 1) : new Range(first, stop, step);
}

function total(source: Value, start: Value = 0): Value {
  const items = itemsOf(source);
  if (!(start instanceof Tuple && items.every((item) => item instanceof Tuple))) return sum(items, start);
  return new Tuple(itemsOf(sum(items.map(itemsOf), start.items)));
}

function length(value: Value): number {
  if (typeof value === "string") spendOnIndexing(value);
  return value instanceof Collection ? value.size : lengthOf(value);
}

function jsonpath(path: Value, root: Value): Value {
  if (!isDict(root) && !isList(root)) throw new Failure(`\`jsonpath\` takes a dict or list, not ${typeNameOf(root)}`);
  return finderOf(string(path))(exported(root));
}

export const BUILT_INS: ReadonlyMap<string, Callable> = new Map(
  Object.entries({
    abs: builtIn("x /", absolute),
    all: builtIn("iterable /", (items) => !finds(items, false)),
    any: builtIn("iterable /", (items) => finds(items, true)),
    bool: builtIn("x? /", (value = false) => isTruthy(value)),
    dict,
    enumerate: builtIn(
      "iterable start?",
      (items, start = 0) => new Stream(numbered(iterableOf(items), integer(start))),
    ),
    float: builtIn("x? /", (value = floatOf(0)) => toFloat(value)),
    int: builtIn("x? / base?", (value = 0, base?: Value) =>
      base === undefined ? toInt(value) : intInBase(value, integer(base)),
    ),
    jsonpath: builtIn("path x", jsonpath),
    len: builtIn("obj /", length),
    list: builtIn("iterable? /", (items = []) => itemsOf(items)),
    max: extreme(1),
    min: extreme(-1),
    range: builtIn("start stop? step? /", range),
    reversed: builtIn("sequence /", reversed),
    round: builtIn("number ndigits?", round),
    set: builtIn("iterable? /", (items = []) => setOf(items)),
    sorted: builtIn("iterable / * key? reverse?", sorted),
    str: builtIn("object?", (value = "") => toText(value)),
    sum: builtIn("iterable / start?", total),
    tuple: builtIn("iterable? /", (items = []) => new Tuple(itemsOf(items))),
    zip,
  }),
);
