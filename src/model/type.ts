import { type Dict, dictEntries, dictGet, isDict } from "../value/dict.ts";
import { type Float, type Int, isFloat, isInt } from "../value/number.ts";
import { isList, typeNameOf, type Value } from "../value/value.ts";

type Shape =
  | { readonly kind: "any" | "none" | "bool" | "int" | "float" | "str" }
  /** A `Boxed` value, by its type name: `datetime`, `duration` and the like. */
  | { readonly kind: "boxed"; readonly name: string }
  | { readonly kind: "enum"; readonly members: readonly string[] }
  | { readonly kind: "list"; readonly item: Type }
  | { readonly kind: "dict"; readonly key: Type; readonly value: Type }
  /** A dict with exactly these keys. */
  | { readonly kind: "object"; readonly fields: ReadonlyMap<string, Type> }
  | { readonly kind: "union"; readonly members: readonly Type[] };

/** `T` is what TypeScript sees of such a value, so that a definition's body needs no casts. */
export type Type<T = Value> = Shape & { readonly seenAs?: T };

export type ValueOf<T> = T extends { readonly seenAs?: infer V } ? V : never;

const any: Type = { kind: "any" };
const none: Type<null> = { kind: "none" };
const int: Type<Int> = { kind: "int" };
const float: Type<Float> = { kind: "float" };

function union<const Members extends readonly Type[]>(...members: Members): Type<ValueOf<Members[number]>> {
  return { kind: "union", members: members.flatMap((each) => (each.kind === "union" ? each.members : [each])) };
}

/** Constructors of types. */
export const t = {
  any,
  none,
  int,
  float,
  bool: { kind: "bool" } as Type<boolean>,
  str: { kind: "str" } as Type<string>,
  num: union(int, float),
  union,
  boxed: <T extends Value>(name: string): Type<T> => ({ kind: "boxed", name }),
  enum: <const T extends string>(...members: T[]): Type<T> => ({ kind: "enum", members }),
  list: <T extends Value>(item: Type<T>): Type<readonly T[]> => ({ kind: "list", item }),
  dict: (value: Type = any, key: Type = any): Type<Dict> => ({ kind: "dict", key, value }),
  object: (fields: Iterable<readonly [string, Type]>): Type<Dict> => ({ kind: "object", fields: new Map(fields) }),
  nullable: <T extends Value>(type: Type<T>): Type<T | null> => union(type, none) as Type<T | null>,
};

export const membersOf = (type: Type): readonly Type[] => (type.kind === "union" ? type.members : [type]);

/** Whether a value is of a type as it stands, with no conversion. */
export function hasType(value: Value, type: Type): boolean {
  switch (type.kind) {
    case "any":
      return true;
    case "none":
      return value === null;
    case "bool":
      return typeof value === "boolean";
    case "int":
      return isInt(value);
    case "float":
      return isFloat(value);
    case "str":
      return typeof value === "string";
    case "boxed":
      return typeNameOf(value) === type.name;
    case "enum":
      return typeof value === "string" && type.members.includes(value);
    case "list":
      return isList(value) && (type.item.kind === "any" || value.every((item) => hasType(item, type.item)));
    case "dict":
      if (!isDict(value)) return false;
      if (type.key.kind === "any" && type.value.kind === "any") return true;
      return dictEntries(value).every(([key, item]) => hasType(key, type.key) && hasType(item, type.value));
    case "object":
      return isDict(value) && [...type.fields].every(([key, field]) => hasType(dictGet(value, key) ?? null, field));
    case "union":
      for (const member of type.members) if (hasType(value, member)) return true;
      return false;
  }
}

/** A type as `expects` would spell it. */
export function describeType(type: Type): string {
  switch (type.kind) {
    case "any":
      return "Any";
    case "none":
      return "None";
    case "boxed":
      return type.name;
    case "enum":
      return `enum[${type.members.map((member) => JSON.stringify(member)).join(", ")}]`;
    case "list":
      return type.item.kind === "any" ? "list" : `list[${describeType(type.item)}]`;
    case "dict":
      if (type.value.kind === "any") return "dict";
      return `dict[${type.key.kind === "any" ? "str" : describeType(type.key)}, ${describeType(type.value)}]`;
    case "object":
      return "dict";
    case "union":
      return [...new Set(type.members.map(describeType))].join(" | ");
    default:
      return type.kind;
  }
}
