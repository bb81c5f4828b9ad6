import { Failure, tryOrFailure } from "../source/errors.ts";
import type { Span } from "../source/source.ts";
import { dictEntries, isDict } from "../value/dict.ts";
import { jsonKey } from "../value/json-write.ts";
import { isList, type Value } from "../value/value.ts";
import type { DictExpression } from "./expression.ts";
import type { TypeWords } from "./plain-words.ts";
import { typeFault } from "./type-faults.ts";
import { membersOf, type Type } from "./type.ts";

/** Keys and indexes that lead into a value. */
export type Route = readonly (string | number)[];

export type DictEntry = DictExpression["entries"][number];

type Fits = (value: Value, type: Type) => boolean;

/** A fault that one item of a list or dict is to blame for. */
export class ItemFault extends Failure {
  readonly route: Route;
  /** Those of the items after it, for `check`. */
  readonly others: readonly ItemFault[];

  constructor(cause: Failure, route: Route, others: readonly ItemFault[] = []) {
    super(cause.message, cause);
    this.route = route;
    this.others = others;
  }
}

export const itemFaultsOf = (fault: Failure): ItemFault[] =>
  fault instanceof ItemFault ? [fault, ...fault.others] : [new ItemFault(fault, [])];

/** Reads every item, by its key or index, and blames each for whatever goes wrong in reading it. */
export function readItems<Step extends Route[number], Item, T>(
  items: Iterable<readonly [Step, Item]>,
  read: (item: Item, step: Step) => T,
): T[] {
  const faults: ItemFault[] = [];
  const results = Array.from(items).flatMap(([step, item]) => {
    const result = tryOrFailure(() => read(item, step));
    if (!(result instanceof Failure)) return [result];
    for (const each of itemFaultsOf(result)) faults.push(new ItemFault(each, [step, ...each.route]));
    return [];
  });
  const [first, ...others] = faults;
  if (first) throw new ItemFault(first, first.route, others);
  return results;
}

/** A value that is not of its type. In a list or dict of the right kind, the first item at fault is named. */
export class Misfit extends ItemFault {
  constructor(name: string, value: Value, type: Type, fits: Fits, words: TypeWords) {
    const found = innermost({ route: [], value, type }, fits);
    super(typeFault(nameAlong(name, found.route), found.value, found.type, words), found.route);
  }
}

export const nameAlong = (name: string, route: Route): string =>
  name + route.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("");

/** What each item must be, unless the type leaves a choice. */
export function itemTypeIn(type: Type, kind: "list" | "dict"): Type | undefined {
  const [only, rival] = membersOf(type).filter((member) => member.kind === kind);
  if (rival) return undefined;
  return only?.kind === "list" ? only.item : only?.kind === "dict" ? only.value : undefined;
}

interface Part {
  readonly route: Route;
  readonly value: Value;
  readonly type: Type;
}

function innermost(part: Part, fits: Fits): Part {
  const type = itemTypeIn(part.type, isList(part.value) ? "list" : "dict");
  const faulty = type && itemsOf(part.value).find(([, item]) => !fits(item, type));
  if (!faulty) return part;
  const [step, value] = faulty;
  return innermost({ route: [...part.route, step], value, type }, fits);
}

function itemsOf(value: Value): [string | number, Value][] {
  if (isList(value)) return [...value.entries()];
  return isDict(value) ? dictEntries(value).map(([key, item]) => [jsonKey(key), item]) : [];
}

/** A list or dict that is at fault as a whole is placed at its key, as it often begins on the line below. */
export function placeIn({ key, value }: DictEntry, [step, ...rest]: Route): Span {
  if (value.kind === "list") {
    const item = typeof step === "number" ? value.items[step] : undefined;
    return item ? placeIn({ key: item, value: item }, rest) : key.span;
  }
  if (value.kind !== "dict") return value.span;
  const entry = value.entries.find((each) => each.key.kind === "literal" && each.key.value === step);
  return entry ? placeIn(entry, rest) : key.span;
}
