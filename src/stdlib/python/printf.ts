import { Failure } from "../../source/errors.ts";
import { isDict } from "../../value/dict.ts";
import { isInt } from "../../value/number.ts";
import { checkTextLength } from "../../value/size.ts";
import { isList, type List, typeNameOf, type Value } from "../../value/value.ts";
import { exponentDigits, fixedDigits, generalDigits } from "./float-digits.ts";
import { asNumber, doubleOf, toInt } from "./numbers.ts";
import { itemAt, lengthOf, sliceText } from "./sequences.ts";
import { characterOf, toQuotedText, toText } from "./text.ts";

const FIELD = /%(?:\((?<key>[^()]*)\))?(?<flags>[-+ #0]*)(?<width>\d*)(?:\.(?<precision>\d*))?[hlL]?(?<type>[^]?)/gu;

interface Field {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly type: string;
}

/** Python's `template % operand`. With no tuples, the operand is the one value unless `values` are given. */
export function printf(template: string, operand: Value, values: List = [operand]): string {
  let [text, at, used] = ["", 0, 0];
  for (const match of template.matchAll(FIELD)) {
    const { key, flags = "", width, precision, type = "" } = match.groups ?? {};
    text += template.slice(at, match.index);
    at = match.index + match[0].length;
    if (match[0] === "%%") {
      text += "%";
      continue;
    }
    if (key !== undefined && !isDict(operand)) throw new Failure("a format with named fields needs a dict");
    const value = key === undefined ? values[used++] : itemAt(operand, key);
    if (value === undefined) throw new Failure("the format has more fields than there are values");
    checkTextLength(text.length + Number(width) + (/[sr]/.test(type) ? 0 : Number(precision ?? 0)));
    text += formatField(value, {
      flags,
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
      type,
    });
  }
  if (used < values.length && !isDict(operand) && !isList(operand))
    throw new Failure("the format has no field for the value");
  checkTextLength(text.length + template.length - at);
  return text + template.slice(at);
}

function formatField(value: Value, field: Field): string {
  const { type, precision } = field;
  if (type === "c") return pad("", singleCharacter(value), field, false);
  if (type === "s" || type === "r") {
    const text = type === "s" ? toText(value) : toQuotedText(value);
    return pad("", sliceText(text, { end: precision }), field, false);
  }
  if (!/^[diuxXoeEfFgG]$/.test(type)) throw new Failure(`\`%${type}\` is not a format`);
  const number = asNumber(value);
  if (number === undefined || (/[xXo]/.test(type) && !isInt(number))) {
    throw new Failure(`\`%${type}\` does not take ${typeNameOf(value)}`);
  }
  const [negative, prefix, digits] = /[diuxXo]/.test(type)
    ? intParts(BigInt(toInt(number)), field)
    : floatParts(doubleOf(number), field);
  const sign = negative ? "-" : field.flags.includes("+") ? "+" : field.flags.includes(" ") ? " " : "";
  const text = pad(sign + prefix, digits, field, true);
  return type === type.toLowerCase() ? text : text.toUpperCase();
}

type NumberParts = [negative: boolean, prefix: string, digits: string];

function intParts(value: bigint, { type, flags, precision = 0 }: Field): NumberParts {
  const [radix, prefix] = type === "o" ? [8, "0o"] : /x/i.test(type) ? [16, "0x"] : [10, ""];
  const digits = (value < 0n ? -value : value).toString(radix).padStart(precision, "0");
  return [value < 0n, flags.includes("#") ? prefix : "", digits];
}

function floatParts(value: number, { type, flags, precision = 6 }: Field): NumberParts {
  const negative = value < 0 || Object.is(value, -0);
  if (!Number.isFinite(value)) return [negative, "", Number.isNaN(value) ? "nan" : "inf"];
  const write = /f/i.test(type) ? fixedDigits : /e/i.test(type) ? exponentDigits : generalDigits;
  return [negative, "", write(Math.abs(value), precision, flags.includes("#"))];
}

function singleCharacter(value: Value): string {
  if (typeof value === "string" && lengthOf(value) === 1) return value;
  const code = asNumber(value);
  if (isInt(code)) return characterOf(code);
  throw new Failure("`%c` takes one character, or its code point");
}

function pad(prefix: string, body: string, { flags, width }: Field, isNumber: boolean): string {
  const missing = Math.max(width - prefix.length - lengthOf(body), 0);
  if (flags.includes("-")) return prefix + body + " ".repeat(missing);
  return isNumber && flags.includes("0") ? prefix + "0".repeat(missing) + body : " ".repeat(missing) + prefix + body;
}
