import type { FilterTerm, Path, PathStep, SortField } from "../../model/path.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { dictGet, dictKeys, dictValues, isDict } from "../../value/dict.ts";
import { checkItemCount } from "../../value/size.ts";
import { isList, type List, type Value } from "../../value/value.ts";
import { childrenOf } from "../../value/walk.ts";
import { compare, isTruthy } from "../python/compare.ts";
import { regexOf } from "../python/regex.ts";
import { codePointsOf, lengthOf, sliceOf, splitText } from "../python/sequences.ts";
import { toText } from "../python/text.ts";
import { compileComparison, orderOf } from "./filter.ts";

/** A value that a path has reached, and the one that it was reached from. */
export interface Match {
  readonly value: Value;
  readonly parent: Match | undefined;
}

type Stepper = (match: Match, found: Match[]) => void;

/** Every match of a path, in order. */
export function compileMatcher(path: Path): (start: Match) => Match[] {
  const steppers = path.map(compileStep);
  return (start) => {
    let matches = [start];
    for (const stepper of steppers) {
      const found: Match[] = [];
      for (const match of matches) {
        stepper(match, found);
        checkItemCount(found.length);
      }
      matches = found;
    }
    return matches;
  };
}

/** What a key or an index selects; undefined for no match. */
export function selectOne(value: Value, step: PathStep & { kind: "key" | "index" }): Value | undefined {
  if (step.kind === "key") return isDict(value) ? dictGet(value, step.key) : undefined;
  return isList(value)
    ? value.at(step.index)
    : typeof value === "string"
      ? codePointsOf(value).at(step.index)
      : undefined;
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
  const matchesOf = compileMatcher(path);
  const holds = comparison ? compileComparison(comparison.operator, comparison.value) : () => true;
  return (value) => matchesOf({ value, parent: undefined }).some((match) => holds(match.value));
}

/** Undefined for anything that cannot be sorted. */
function sortedItems(value: Value): List | undefined {
  const items = isDict(value) ? dictKeys(value) : value;
  const sorted = isList(items) ? tryOrFailure(() => items.toSorted(compare)) : undefined;
  return sorted instanceof Failure ? undefined : sorted;
}

function compileSort(fields: readonly SortField[]): (items: List) => List {
  const matchers = fields.map(({ path }) => compileMatcher(path));
  const keysOf = (value: Value): (Match | undefined)[] =>
    matchers.map((matchesOf) => matchesOf({ value, parent: undefined })[0]);
  return (items) =>
    items
      .map((item) => ({ item, keys: keysOf(item) }))
      .sort((a, b) => {
        for (const [index, field] of fields.entries()) {
          const [x, y] = [a.keys[index], b.keys[index]];
          const order = x && y ? orderOf(x.value, y.value) : 0;
          if (order) return field.descending ? -order : order;
        }
        return 0;
      })
      .map(({ item }) => item);
}
