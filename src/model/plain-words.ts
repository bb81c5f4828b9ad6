import { listWords } from "../source/wording.ts";
import { isDict } from "../value/dict.ts";
import { writeJson } from "../value/json-write.ts";
import { isList, typeNameOf, type Value } from "../value/value.ts";
import { childrenOf } from "../value/walk.ts";
import { membersOf, type Type } from "./type.ts";

/** How messages name types and values. */
export interface TypeWords {
  type(type: Type): string;
  value(value: Value): string;
}

/** Longer values are named by their type alone: cutting one short could leave part of a secret unmasked. */
const LONGEST_SHOWN = 60;

/** A scalar as JSON, if it is short enough for a message. */
export function shownScalar(value: Value): string | undefined {
  const text = childrenOf(value) ? undefined : writeJson(value);
  return text !== undefined && text.length <= LONGEST_SHOWN ? text : undefined;
}

const isFractional = (typeName: string): boolean => typeName === "float" || typeName === "decimal";

/** A value, for those who write no Python: `the text "5"`, `the number 1.5`, `a map`. */
export function plainValue(value: Value): string {
  if (value === null || typeof value === "boolean") return String(value);
  if (isList(value)) return "a list";
  if (isDict(value)) return "a map";
  const [typeName, shown] = [typeNameOf(value), shownScalar(value)];
  if (typeName === "str") return shown ? `the text ${shown}` : "text";
  const noun = typeName === "int" || isFractional(typeName) ? "number" : typeName;
  return shown ? `the ${noun} ${shown}` : `a ${noun}`;
}

function plainMember(type: Type): string {
  switch (type.kind) {
    case "any":
      return "anything";
    case "none":
      return "null";
    case "bool":
      return "a boolean";
    case "int":
      return "a whole number";
    case "float":
      return "a number";
    case "str":
      return "text";
    case "boxed":
      return isFractional(type.name) ? "a number" : `a ${type.name}`;
    case "enum":
      return type.members.map((member) => `\`${member}\``).join(", ");
    case "list":
      return type.item.kind === "any" ? "a list" : `a list in which each item is ${plainType(type.item)}`;
    case "dict":
      return type.value.kind === "any" ? "a map" : `a map in which each value is ${plainType(type.value)}`;
    case "object":
      return "a map";
    case "union":
      return plainType(type);
  }
}

function plainType(type: Type): string {
  const names = new Set(membersOf(type).map(plainMember));
  if (names.has("a number")) names.delete("a whole number");
  return listWords([...names], "or");
}

/** For KDL, Keyless, and the structure of any YAML file. */
export const PLAIN_WORDS: TypeWords = { type: plainType, value: plainValue };
