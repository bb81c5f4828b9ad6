import type { Language } from "../../model/language.ts";
import { membersOf, type Type } from "../../model/type.ts";
import type { PlainDict } from "../../value/value.ts";

export type Schema = PlainDict;

/** What else a dialect takes in place of a value of some type. */
export interface Latitude {
  /** Text that is worked out in a run, and so may give anything. */
  readonly computed?: Schema;
  readonly convert?: Language["convertArgument"];
  /** Unquoted `0x…` is text to the dialect, and a number to a validator. */
  readonly hexIsText?: boolean;
}

export interface Range {
  readonly min?: number;
  readonly max?: number;
}

/** The values of a type, as a validator sees them. */
export function schemaOfType(type: Type, latitude: Latitude, { min, max }: Range = {}): Schema {
  const members = membersOf(type);
  if (members.some(({ kind }) => kind === "any")) return {};
  const forms = [
    ...members.flatMap((member) => formsOf(member, latitude)),
    ...(latitude.computed ? [latitude.computed] : []),
  ];
  return { ...anyOf(forms), ...(min !== undefined && { minimum: min }), ...(max !== undefined && { maximum: max }) };
}

function formsOf(type: Type, latitude: Latitude): Schema[] {
  const takesText = (sample: string): boolean => latitude.convert?.(sample, type) !== undefined;
  const inner = (key: string, item: Type): Schema =>
    item.kind === "any" ? {} : { [key]: schemaOfType(item, latitude) };
  switch (type.kind) {
    case "none":
      return [{ type: "null" }];
    case "bool":
      return [{ type: "boolean" }, ...(takesText("true") ? [{ type: "string" }] : [])];
    case "int":
    case "float":
      return [
        { type: type.kind === "int" ? "integer" : "number" },
        ...(takesText("1") ? [{ type: "string", pattern: "\\d" }] : []),
      ];
    case "str":
      return [{ type: "string" }, ...(latitude.hexIsText ? [{ type: "integer" }] : [])];
    case "boxed":
      return [{ type: "number" }, ...(type.name === "decimal" ? [] : [{ type: "string" }])];
    case "enum":
      return [{ enum: type.members }];
    case "list":
      return [{ type: "array", ...inner("items", type.item) }];
    case "dict":
      return [{ type: "object", ...inner("additionalProperties", type.value) }];
    case "object":
      return [{ type: "object" }];
    case "any":
    case "union":
      return [schemaOfType(type, latitude)];
  }
}

/** Forms that say only their type are joined, as editors explain `type` better than `anyOf`. */
function anyOf(forms: readonly Schema[]): Schema {
  const isBare = (form: Schema): boolean => Object.keys(form).join() === "type";
  const types = [...new Set(forms.filter(isBare).map((form) => String(form["type"])))];
  const others = new Map(forms.filter((form) => !isBare(form)).map((form) => [JSON.stringify(form), form]));
  const all = [...(types[0] ? [{ type: types.length > 1 ? types : types[0] }] : []), ...others.values()];
  return all.length === 1 && all[0] ? all[0] : { anyOf: all };
}
