import type { Value } from "../../value/value.ts";
import { setOf, ValueSet } from "./values.ts";

/** Each takes anything that can be iterated. */

export const union = (a: Value, b: Value): ValueSet => new ValueSet([...setOf(a).items, ...setOf(b).items]);

function kept(a: Value, b: Value, whenShared: boolean): ValueSet {
  const [own, other] = [setOf(a), setOf(b)];
  return new ValueSet(own.items.filter((item) => other.has(item) === whenShared));
}

export const intersection = (a: Value, b: Value): ValueSet => kept(a, b, true);

export const difference = (a: Value, b: Value): ValueSet => kept(a, b, false);

export function symmetricDifference(a: Value, b: Value): ValueSet {
  const [first, second] = [setOf(a), setOf(b)];
  return union(difference(first, second), difference(second, first));
}
