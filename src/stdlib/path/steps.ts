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

export const selectsOne = (step: PathStep): step is SingleStep => step.kind === "key" || step.kind === "index";

/** Repeated `keys` can double what is found at each step, so their matches are kept, and counted. */
const needsMatches = ({ kind }: PathStep): boolean => ["this", "parent", "descend", "keys"].includes(kind);

/** The value of every match of a path, in order. */
export function compileMatcher(path: Path): (root: Value) => Value[] {
  if (path.some(needsMatches)) {
    const matchesOf = inTurn(path.map(compileStep));
    return (value) => matchesOf({ value, parent: undefined }).map((match) => match.value);
  }
  const collect = compileCollector(path);
  return (root) => {
    const found: Value[] = [];
    collect(root, found);
    return found;
  };
}

/** Each step is taken from all that the one before it found. */
function inTurn(steppers: readonly Stepper[]): (start: Match) => Match[] {
  return (start) => {
    let reached = [start];
    for (const stepper of steppers) {
      const found: Match[] = [];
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
  const keys = path.map(plainKeyOf);
  return (root) => {
    let value = root;
    for (let index = 0; index < keys.length && value !== undefined; index++) {
      const key = keys[index];
      value = key !== undefined && isPlainDict(value) ? value[key] : selectOne(value, path[index] as SingleStep);
    }
    return value;
  };
}

/** A key that no object inherits, which spares the slow test for that. */
const plainKeyOf = (step: SingleStep): string | undefined =>
  step.kind === "key" && !(step.key in Object.prototype) ? step.key : undefined;

/** What a key or an index selects; undefined for no match. */
export function selectOne(value: Value, step: SingleStep): Value | undefined {
  if (step.kind === "key") return isDict(value) ? dictGet(value, step.key) : undefined;
  return isList(value)
    ? value.at(step.index)
    : typeof value === "string"
      ? codePointsOf(value).at(step.index)
      : undefined;
}

/** Hands all that the rest of a path finds, from one value, to `found`. */
type Collector = (from: Value, found: Value[]) => void;

/** It goes depth first, and so keeps no list for each step. */
function compileCollector(path: Path): Collector {
  const at = path.findIndex((step) => !selectsOne(step));
  const pick = compilePicks(path.slice(0, at < 0 ? undefined : at).filter(selectsOne));
  const step = path[at];
  if (!step) {
    return (from, found) => {
      const value = pick(from);
      if (value !== undefined) checkItemCount(found.push(value));
    };
  }
  const [select, collectRest] = [compileSelection(step), compileCollector(path.slice(at + 1))];
  return (from, found) => {
    const owner = pick(from);
    if (owner !== undefined) for (const value of select(owner)) if (value !== undefined) collectRest(value, found);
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
      const passes = step.terms.map(compileTerm).reduce((earlier, test) => (item) => earlier(item) && test(item));
      return (value) => childrenOf(value)?.filter(passes) ?? [];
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
