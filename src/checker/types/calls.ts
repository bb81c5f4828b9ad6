import type { FunctionDefinition } from "../../model/function.ts";
import { unionOf } from "../../model/type-algebra.ts";
import { membersOf, t, type Type } from "../../model/type.ts";
import { mayFit } from "./fit.ts";
import type { Overload, TypeRules } from "./rules.ts";

export type Verdict =
  | { readonly kind: "result"; readonly type: Type }
  /** One argument can never be what its parameter wants. */
  | { readonly kind: "argument"; readonly index: number; readonly name: string; readonly wanted: Type }
  /** The arguments can never go together. */
  | { readonly kind: "pairing" };

const resultOf = (returns: NonNullable<Overload["gives"]>, args: readonly Type[]): Type =>
  typeof returns === "function" ? unionOf([returns(args)]) : returns;

/** What one call with arguments of these types gives, or why it always fails. */
export function judgeCall(definition: FunctionDefinition, args: readonly Type[], rules: TypeRules): Verdict {
  for (const [index, given] of args.entries()) {
    const parameter = definition.params[index] ?? definition.rest;
    if (parameter && !mayFit(given, parameter.type))
      return { kind: "argument", index, name: parameter.name, wanted: parameter.type };
  }
  const overloads = rules.overloadsOf(definition).filter(({ takes }) => takes.length === args.length);
  if (overloads.length === 0) return { kind: "result", type: resultOf(definition.returns, args) };

  const choices = args.map((type) => (type.kind === "any" ? rules.everyKind : membersOf(type)));
  const results = combinationsOf(choices).flatMap((members) => {
    const overload = overloads.find(({ takes }) =>
      takes.every((wanted, index) => mayFit(members[index] ?? t.any, wanted)),
    );
    return overload ? resultOf(overload.gives ?? definition.returns, members) : [];
  });
  const isCertain = args.every(({ kind }) => kind !== "any");
  return results.length === 0 && isCertain ? { kind: "pairing" } : { kind: "result", type: unionOf(results) };
}

const combinationsOf = (choices: readonly (readonly Type[])[]): Type[][] =>
  choices.reduce<Type[][]>((rows, members) => rows.flatMap((row) => members.map((member) => [...row, member])), [[]]);

/** What each call of a mapped function is given: a list's items, or else the argument itself. */
export const mappedArgument = (type: Type): Type =>
  unionOf(membersOf(type).map((member) => (member.kind === "list" ? member.item : member)));
