import { hasType, type Type } from "../../model/type.ts";
import { dictEntries, dictOf, type Entry, isDict } from "../../value/dict.ts";
import { floatOf, isFloat, isInt, isNumeric, toDouble } from "../../value/number.ts";
import { isList, type Value } from "../../value/value.ts";
import { asNumber, parseFloat, parseInt, toInt } from "../python/numbers.ts";
import { datetimeText, durationText } from "./time-fields.ts";

const TRUE_WORDS = /^(?:true|yes|on|t|y|1)$/i;
const FALSE_WORDS = /^(?:false|no|off|f|n|0)$/i;

/** A payload's fields take more than an action's arguments do: there, booleans and numbers stand for each other. */
export type Leniency = "payload" | "argument";

/** A value as a type wants it, inside lists and dicts too; undefined when it cannot be. Nothing becomes text. */
export function convert(value: Value, type: Type, leniency: Leniency): Value | undefined {
  if (hasType(value, type)) return value;
  const scalar = typeof value === "boolean" && leniency === "argument" ? null : value;
  switch (type.kind) {
    case "int": {
      if (typeof scalar === "string") return parseInt(scalar.replace(/\.0+\s*$/, ""));
      const number = asNumber(scalar);
      return isInt(number) || (isFloat(number) && Number.isInteger(toDouble(number))) ? toInt(number) : undefined;
    }
    case "float": {
      const number = typeof scalar === "string" ? parseFloat(scalar) : asNumber(scalar);
      return number === undefined ? undefined : floatOf(toDouble(number));
    }
    case "bool": {
      const word = typeof value === "string" ? value : leniency === "payload" ? numberAsWord(value) : "";
      if (TRUE_WORDS.test(word)) return true;
      return FALSE_WORDS.test(word) ? false : undefined;
    }
    case "boxed":
      if (type.name === "datetime") return datetimeText(value);
      return type.name === "duration" ? durationText(value) : undefined;
    case "list": {
      const items = isList(value) ? value.map((item) => convert(item, type.item, leniency)) : undefined;
      return items?.every((item) => item !== undefined) ? items : undefined;
    }
    case "dict":
      return isDict(value) ? convertEntries(dictEntries(value), type, leniency) : undefined;
    case "union":
      return type.members.map((member) => convert(value, member, leniency)).find((each) => each !== undefined);
    default:
      return undefined;
  }
}

const numberAsWord = (value: Value): string => (isNumeric(value) ? String(toDouble(value)) : "");

function convertEntries(
  entries: readonly Entry[],
  type: Type & { kind: "dict" },
  leniency: Leniency,
): Value | undefined {
  const converted: Entry[] = [];
  for (const [key, item] of entries) {
    const value = convert(item, type.value, leniency);
    // Keys are tested but stay as they are, as JSON has only text for them.
    if (value === undefined || convert(key, type.key, leniency) === undefined) return undefined;
    converted.push([key, value]);
  }
  return dictOf(converted);
}
