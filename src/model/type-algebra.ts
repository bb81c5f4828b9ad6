import { dictEntries, isDict } from "../value/dict.ts";
import { isFloat, isInt } from "../value/number.ts";
import { isList, type Value } from "../value/value.ts";
import { membersOf, t, type Type } from "./type.ts";

/** Ways to build types. Each step may wrap or double the type before it, so one that grows too far becomes unknown. */

const MAX_MEMBERS = 32;
const MAX_SIZE = 5000;
const MAX_DEPTH = 64;

interface Measure {
  readonly size: number;
  readonly depth: number;
  readonly holdsBoxed: boolean;
}

const measures = new WeakMap<Type, Measure>();

function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "list":
      return [type.item];
    case "dict":
      return [type.key, type.value];
    case "object":
      return [...type.fields.values()];
    case "union":
      return type.members;
    default:
      return [];
  }
}

function measure(type: Type): Measure {
  let found = measures.get(type);
  if (found) return found;
  const parts = partsOf(type).map(measure);
  found = {
    size: parts.reduce((total, { size }) => total + size, 1),
    depth: parts.reduce((most, { depth }) => Math.max(most, depth), 0) + 1,
    holdsBoxed: type.kind === "boxed" || parts.some(({ holdsBoxed }) => holdsBoxed),
  };
  measures.set(type, found);
  return found;
}

export function bounded(type: Type): Type {
  const { size, depth } = measure(type);
  return size > MAX_SIZE || depth > MAX_DEPTH ? t.any : type;
}

function areSame(a: Type, b: Type | undefined): boolean {
  if (a === b) return true;
  if (a.kind !== b?.kind || measure(a).size !== measure(b).size) return false;
  if (a.kind === "boxed") return b.kind === "boxed" && a.name === b.name;
  if (a.kind === "enum") return false;
  if (a.kind === "object" && b.kind === "object")
    return [...a.fields].every(([key, field]) => areSame(field, b.fields.get(key)));
  const others = partsOf(b);
  return partsOf(a).every((part, index) => areSame(part, others[index]));
}

/** The type of a value that has one of these types. It is unknown when one of them is, or there is none. */
export function unionOf(types: readonly Type[]): Type {
  const members: Type[] = [];
  for (const member of types.flatMap(membersOf)) {
    if (!members.some((earlier) => areSame(earlier, member))) members.push(member);
    if (member.kind === "any" || members.length > MAX_MEMBERS) return t.any;
  }
  return members.length > 1 ? t.union(...members) : (members[0] ?? t.any);
}

export const withoutNone = (type: Type): Type[] => membersOf(type).filter(({ kind }) => kind !== "none");

export function typeOfValue(value: Value): Type {
  if (value === null) return t.none;
  if (typeof value === "string") return t.str;
  if (typeof value === "boolean") return t.bool;
  if (isInt(value)) return t.int;
  if (isFloat(value)) return t.float;
  if (isList(value)) return t.list(unionOf(value.map(typeOfValue)));
  if (!isDict(value)) return t.boxed(value.typeName);
  const entries = dictEntries(value);
  const fields = entries.flatMap(([key, item]) => (typeof key === "string" ? [[key, typeOfValue(item)] as const] : []));
  return fields.length === entries.length ? t.object(fields) : t.dict();
}

/** The type that a value has after a trip through JSON, where a time is text. */
export function asJson(type: Type): Type {
  if (!measure(type).holdsBoxed) return type;
  switch (type.kind) {
    case "list":
      return t.list(asJson(type.item));
    case "dict":
      return t.dict(asJson(type.value));
    case "object":
      return t.object([...type.fields].map(([key, field]) => [key, asJson(field)]));
    case "union":
      return unionOf(type.members.map(asJson));
    default:
      return t.str;
  }
}
