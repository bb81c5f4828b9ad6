import type { FilterTerm, Path, PathStep, SortField } from "../../model/path.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { dictGet, dictKeys, dictValues, isDict } from "../../value/dict.ts";
import { checkItemCount } from "../../value/size.ts";
import { isList, isPlainDict, type List, type Value } from "../../value/value.ts";
import { childrenOf } from "../../value/walk.ts";
import { compare, isTruthy } from "../python/compare.ts";
import { regexOf } from "../python/regex.ts";
import { codePointsOf, lengthOf, sliceOf, splitText } from "../python/sequences.ts";
import { toText } from "../python/text.ts";
import { compileComparison, orderOf } from "./filter.ts";

/** A value that a path has reached, and the one that it was reached from. */
interface Match {
  readonly value: Value;
  readonly parent: Match | undefined;
}

type Stepper = (match: Match, found: Match[]) => void;

type SingleStep = PathStep & { kind: "key" | "index" };
type Picker = (value: Value) => Value | undefined;

export const selectsOne = (step: PathStep): step is SingleStep => step.kind === "key" || step.kind === "index";

const needsMatches = ({ kind }: PathStep): boolean => kind === "this" || kind === "parent" || kind === "descend";

/** The value of every match of a path, in order. */
export function compileMatcher(path: Path): (root: Value) => Value[] {
  if (!path.some(needsMatches)) return inTurn(path.map(compileCollector));
  const matchesOf = inTurn(path.map(compileStep));
  return (value) => matchesOf({ value, parent: undefined }).map((match) => match.value);
}

/** Each step is taken from all that the one before it found. */
function inTurn<T>(steppers: readonly ((from: T, found: T[]) => void)[]): (start: T) => T[] {
  return (start) => {
    let reached = [start];
    for (const stepper of steppers) {
      const found: T[] = [];
      for (const from of reached) {
        stepper(from, found);
        checkItemCount(found.length);
      }
      reached = found;
    }
    return reached;
  };
}

/** Follows a path of keys and indexes; undefined for no match. */
export function compilePicks(path: readonly SingleStep[]): (root: Value | undefined) => Value | undefined {
  const picks = path.map(compilePick);
  return (root) => {
    let value = root;
    for (const pick of picks) if (value !== undefined) value = pick(value);
    return value;
  };
}

function compilePick(step: SingleStep): Picker {
  if (step.kind === "index" || step.key in Object.prototype) return (value) => selectOne(value, step);
  // No object inherits this key, so the slow test for that is spared.
  const { key } = step;
  return (value) => (isPlainDict(value) ? value[key] : selectOne(value, step));
}

/** What a key or an index selects; undefined for no match. */
export function selectOne(value: Value, step: SingleStep): Value | undefined {
  if (step.kind === "key") return isDict(value) ? dictGet(value, step.key) : undefined;
  return isList(value)
    ? value.at(step.index)
    : typeof value === "string"
      ? codePointsOf(value).at(step.index)
      : undefined;
}

function compileCollector(step: PathStep): (from: Value, found: Value[]) => void {
  if (selectsOne(step)) {
    const pick = compilePick(step);
    return (from, found) => {
      const value = pick(from);
      if (value !== undefined) found.push(value);
    };
  }
  const select = compileSelection(step);
  return (from, found) => {
    for (const value of select(from)) if (value !== undefined) found.push(value);
  };
}

function compileStep(step: PathStep): Stepper {
  if (step.kind === "this") return (match, found) => found.push(match);
  if (step.kind === "parent") return ({ parent }, found) => parent && found.push(parent);
  if (step.kind === "descend") return descending(compileStep(step.step));
  const select = compileSelection(step);
  return (parent, found) => {
    for (const value of select(parent.value)) if (value !== undefined) found.push({ value, parent });
  };
}

function descending(stepper: Stepper): Stepper {
  const visit: Stepper = (parent, found) => {
    stepper(parent, found);
    for (const value of childrenOf(parent.value) ?? []) visit({ value, parent }, found);
  };
  return visit;
}

/** Any true value that is no list counts as a list of itself alone. */
const asItems = (value: Value): List => (isList(value) ? value : isTruthy(value) ? [value] : []);

function compileSelection(step: PathStep): (value: Value) => readonly (Value | undefined)[] {
  switch (step.kind) {
    case "key":
    case "index":
      return (value) => [selectOne(value, step)];
    case "keys":
      return (value) => (isDict(value) ? step.keys.map((key) => dictGet(value, key)) : []);
    case "items":
      return asItems;
    case "slice":
      return (value) => (step.step === 0 ? [] : sliceOf(asItems(value), step));
    case "values":
      return (value) => (isDict(value) ? dictValues(value) : []);
    case "filter": {
      const tests = step.terms.map(compileTerm);
      return (value) => childrenOf(value)?.filter((item) => tests.every((test) => test(item))) ?? [];
    }
    case "sort": {
      const sort = compileSort(step.fields);
      return (value) => (isList(value) ? [sort(value)] : []);
    }
    case "len":
      return (value) => (typeof value === "string" || childrenOf(value) ? [lengthOf(value)] : []);
    case "str":
      return (value) => [toText(value)];
    case "keyNames":
      return (value) => (isDict(value) ? dictKeys(value) : []);
    case "sorted":
      return (value) => [sortedItems(value)];
    case "split":
      return (value) => {
        const parts = typeof value === "string" ? splitText(value, step.separator, step.limit) : undefined;
        return [step.part === "all" ? parts : parts?.at(step.part)];
      };
    case "sub":
      return (value) => {
        const changed = typeof value === "string" ? regexOf(step.pattern).replaceAll(value, step.replacement) : value;
        return changed === value ? [] : [changed];
      };
    case "this":
    case "parent":
    case "descend":
      throw new TypeError(`${step.kind} selects matches, not values`);
  }
}

function compileTerm({ path, comparison }: FilterTerm): (item: Value) => boolean {
  const holds = comparison ? compileComparison(comparison.operator, comparison.value) : () => true;
  const steps = path.filter(({ kind }) => kind !== "this");
  if (!steps.every(selectsOne)) {
    const matchesOf = compileMatcher(steps);
    return (item) => matchesOf(item).some(holds);
  }
  const pick = compilePicks(steps);
  return (item) => {
    const found = pick(item);
    return found !== undefined && holds(found);
  };
}

/** Undefined for anything that cannot be sorted. */
function sortedItems(value: Value): List | undefined {
  const items = isDict(value) ? dictKeys(value) : value;
  const sorted = isList(items) ? tryOrFailure(() => items.toSorted(compare)) : undefined;
  return sorted instanceof Failure ? undefined : sorted;
}

function compileSort(fields: readonly SortField[]): (items: List) => List {
  const matchers = fields.map(({ path }) => compileMatcher(path));
  const keysOf = (item: Value): (Value | undefined)[] => matchers.map((matchesOf) => matchesOf(item)[0]);
  return (items) =>
    items
      .map((item) => ({ item, keys: keysOf(item) }))
      .sort((a, b) => {
        for (const [index, field] of fields.entries()) {
          const [x, y] = [a.keys[index], b.keys[index]];
          const order = x === undefined || y === undefined ? 0 : orderOf(x, y);
          if (order) return field.descending ? -order : order;
        }
        return 0;
      })
      .map(({ item }) => item);
}
