import { membersOf, type Type } from "../../model/type.ts";

/** Whether a scalar of one type may be turned into the other, as an action's argument is. */
export type Conversion = (given: Type, wanted: Type) => boolean;

/** Whether a value of the type `given` may be of the type `wanted`. Of a union, one member is enough. */
export function mayFit(given: Type, wanted: Type, converts?: Conversion): boolean {
  return membersOf(wanted).some((target) => membersOf(given).some((member) => memberFits(member, target, converts)));
}

function memberFits(given: Type, wanted: Type, converts: Conversion | undefined): boolean {
  if (given.kind === "any" || converts?.(given, wanted)) return true;
  switch (wanted.kind) {
    case "any":
      return true;
    case "str":
      return given.kind === "str" || given.kind === "enum";
    case "enum":
      return given.kind === "enum" ? given.members.some((each) => wanted.members.includes(each)) : given.kind === "str";
    case "boxed":
      return given.kind === "boxed" && given.name === wanted.name;
    case "list":
      return given.kind === "list" && mayFit(given.item, wanted.item, converts);
    case "dict": {
      if (given.kind === "dict") return mayFit(given.value, wanted.value, converts);
      if (given.kind !== "object") return false;
      return (
        wanted.value.kind === "any" || given.fields.values().every((field) => mayFit(field, wanted.value, converts))
      );
    }
    case "object":
      return given.kind === "dict" || given.kind === "object";
    default:
      return given.kind === wanted.kind;
  }
}
