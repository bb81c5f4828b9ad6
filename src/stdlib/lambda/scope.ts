import type { Target } from "../../parser/lambda/tree.ts";
import { Failure } from "../../source/errors.ts";
import type { Value } from "../../value/value.ts";
import { itemsOf } from "./values.ts";

/** The names that a lambda or comprehension binds, known when it is compiled. */
export interface Scope {
  readonly names: readonly string[];
  readonly outer: Scope | undefined;
}

/** Their values, in the same order, when it runs. */
export interface Bindings {
  readonly values: (Value | undefined)[];
  readonly outer: Bindings | undefined;
}

export type Code = (bindings: Bindings) => Value;

export const namesIn = (target: Target): string[] =>
  typeof target === "string" ? [target] : target.parts.flatMap(namesIn);

export const visibleNames = (scope: Scope | undefined): string[] =>
  scope ? [...scope.names, ...visibleNames(scope.outer)] : [];

/** Undefined when no scope binds the name. */
export function compileVariable(name: string, scope: Scope | undefined): Code | undefined {
  let hops = 0;
  for (; scope && !scope.names.includes(name); scope = scope.outer) hops++;
  if (!scope) return undefined;
  const slot = scope.names.indexOf(name);
  return (bindings) => {
    let owner: Bindings | undefined = bindings;
    for (let hop = 0; hop < hops; hop++) owner = owner?.outer;
    const value = owner?.values[slot];
    if (value === undefined) throw new Failure(`\`${name}\` is read before its \`for\``);
    return value;
  };
}

export function compileTarget(target: Target, scope: Scope): (bindings: Bindings, value: Value) => void {
  if (typeof target === "string") {
    const slot = scope.names.indexOf(target);
    return (bindings, value) => void (bindings.values[slot] = value);
  }
  const parts = target.parts.map((part) => compileTarget(part, scope));
  const { restAt } = target;
  return (bindings, value) => {
    const items = [...itemsOf(value)];
    const spare = items.length - parts.length + 1;
    if (restAt !== undefined && spare >= 0) items.splice(restAt, 0, items.splice(restAt, spare));
    if (items.length !== parts.length)
      throw new Failure(`expected ${parts.length} values to unpack, not ${items.length}`);
    for (const [index, bind] of parts.entries()) bind(bindings, items[index] ?? null);
  };
}
