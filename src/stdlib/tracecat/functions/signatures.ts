import { defineFunction, type FunctionDefinition, type FunctionParameter, param } from "../../../model/function.ts";
import { unionOf } from "../../../model/type-algebra.ts";
import { membersOf, t, type Type } from "../../../model/type.ts";
import type { Value } from "../../../value/value.ts";

/** Types and parameters that many functions share. */

/** Anything that can be iterated. */
export const seq = t.union(t.list(t.any), t.dict(), t.str);

/** An option that goes by its truth, and is off unless given. */
export const flag = (name: string): FunctionParameter => param(name, t.any, false);

/** A function of one str. */
export const ofText = (name: string, returns: Type, help: string, run: (text: string) => Value): FunctionDefinition =>
  defineFunction({ name, help, params: [param("text", t.str)], returns, run });

/** Works out a result for each member of a type. A member with none is one that the function refuses. */
export const forEachMember = (type: Type | undefined, resultOf: (member: Type) => Type | undefined): Type =>
  unionOf(membersOf(type ?? t.any).flatMap((member) => (member.kind === "any" ? t.any : (resultOf(member) ?? []))));

export const isText = ({ kind }: Type): boolean => kind === "str" || kind === "enum";

/** The type of what iterating gives. */
export const itemTypeOf = (type: Type | undefined): Type =>
  forEachMember(type, (member) => {
    if (member.kind === "list") return member.item;
    if (member.kind === "dict") return member.key;
    return isText(member) || member.kind === "object" ? t.str : undefined;
  });

/** The type of what indexing gives. */
export const indexedTypeOf = (type: Type | undefined): Type =>
  forEachMember(type, (member) => {
    if (member.kind === "list") return member.item;
    if (member.kind === "dict") return member.value;
    if (member.kind === "object") return unionOf([...member.fields.values()]);
    return isText(member) ? t.str : undefined;
  });
