import { Failure } from "../../source/errors.ts";
import { dictEntries, dictGet, isDict } from "../../value/dict.ts";
import { intOf, isInt } from "../../value/number.ts";
import { checkItemCount } from "../../value/size.ts";
import { isList, isPlainDict, typeNameOf, type Value } from "../../value/value.ts";
import { add, affirm, divide, floorDivide, modulo, multiply, negate, power, subtract } from "../python/arithmetic.ts";
import { isTruthy } from "../python/compare.ts";
import { asNumber } from "../python/numbers.ts";
import { printf } from "../python/printf.ts";
import { itemAt, sliceOf, sliceText } from "../python/sequences.ts";
import { difference, intersection, symmetricDifference, union } from "./sets.ts";
import { integer } from "./signature.ts";
import { built, spendOnIndexing } from "./steps.ts";
import { asKey, buildDict, isSetLike, Range, Tuple, ValueSet, View } from "./values.ts";

type Binary = (a: Value, b: Value) => Value;

function onBits(operator: string, work: (a: bigint, b: bigint) => bigint): Binary {
  return (a, b) => {
    const [x, y] = [asNumber(a), asNumber(b)];
    if (!isInt(x) || !isInt(y))
      throw new Failure(`\`${operator}\` does not take ${typeNameOf(a)} and ${typeNameOf(b)}`);
    const result = intOf(work(BigInt(x), BigInt(y)));
    return typeof a === "boolean" && typeof b === "boolean" && operator.length === 1 ? result === 1 : result;
  };
}

function shiftOf(count: bigint): bigint {
  if (count < 0n) throw new Failure("a shift cannot be negative");
  return count;
}

const shiftLeft = onBits("<<", (a, count) => {
  if (a !== 0n) checkItemCount(Number(count) * Math.log10(2));
  return a << shiftOf(count);
});

/** A dict's keys or items take anything that can be iterated as the other side; a set takes only a set. */
function orOnSets(otherwise: Binary, onSets: Binary): Binary {
  const isView = (value: Value): boolean => value instanceof View && isSetLike(value);
  return (a, b) =>
    ((a instanceof ValueSet && b instanceof ValueSet) || isView(a) || isView(b) ? onSets : otherwise)(a, b);
}

const bitOr = onBits("|", (a, b) => a | b);
const merge: Binary = (a, b) =>
  isDict(a) && isDict(b) ? buildDict([...dictEntries(a), ...dictEntries(b)]) : bitOr(a, b);

const asTuple = (items: Value): Value => (isList(items) ? new Tuple(built(items)) : items);

function times(a: Value, b: Value): Value {
  if (a instanceof Tuple && isInt(asNumber(b))) return asTuple(multiply(a.items, b));
  return b instanceof Tuple && isInt(asNumber(a)) ? times(b, a) : multiply(a, b);
}

export const BINARY: Readonly<Record<string, Binary>> = {
  "+": (a, b) => (a instanceof Tuple && b instanceof Tuple ? asTuple(add(a.items, b.items)) : add(a, b)),
  "-": orOnSets(subtract, difference),
  "*": times,
  "/": divide,
  "//": floorDivide,
  "%": (a, b) => (typeof a === "string" && b instanceof Tuple ? printf(a, b, b.items) : modulo(a, b)),
  "**": power,
  "|": orOnSets(merge, union),
  "&": orOnSets(
    onBits("&", (a, b) => a & b),
    intersection,
  ),
  "^": orOnSets(
    onBits("^", (a, b) => a ^ b),
    symmetricDifference,
  ),
  "<<": shiftLeft,
  ">>": onBits(">>", (a, count) => a >> shiftOf(count)),
};

function invert(value: Value): Value {
  if (!isInt(asNumber(value))) throw new Failure(`\`~\` does not take ${typeNameOf(value)}`);
  return subtract(-1, value);
}

export const UNARY: Readonly<Record<string, (value: Value) => Value>> = {
  not: (value) => !isTruthy(value),
  "-": negate,
  "+": affirm,
  "~": invert,
};

export function indexInto(owner: Value, index: Value): Value {
  const member = typeof index === "string" && isPlainDict(owner) ? dictGet(owner, index) : undefined;
  if (member !== undefined) return member;
  if (typeof owner === "string") spendOnIndexing(owner);
  if (!(owner instanceof Range))
    return itemAt(owner instanceof Tuple ? owner.items : owner, isDict(owner) ? asKey(index) : index);
  const given = integer(index);
  const at = given < 0 ? given + owner.size : given;
  if (at < 0 || at >= owner.size) throw new Failure(`the index ${given} is out of range for a length of ${owner.size}`);
  return owner.start + at * owner.step;
}

export function sliceInto(owner: Value, bounds: readonly Value[]): Value {
  const [start, end, step] = bounds.map((bound) => (bound === null ? undefined : integer(bound)));
  const slice = { start, end, step };
  if (typeof owner === "string") {
    spendOnIndexing(owner);
    return built(sliceText(owner, slice));
  }
  if (isList(owner)) return built(sliceOf(owner, slice));
  if (owner instanceof Tuple) return asTuple(sliceOf(owner.items, slice));
  if (!(owner instanceof Range)) throw new Failure(`cannot slice ${typeNameOf(owner)}`);
  const kept = sliceOf(owner.items, slice);
  const [first, stride] = [Number(kept[0] ?? 0), owner.step * (step ?? 1)];
  return new Range(first, first + kept.length * stride, stride);
}
