import { Failure } from "../../source/errors.ts";
import { floatText, isInt, type Numeric } from "../../value/number.ts";
import { checkTextLength } from "../../value/size.ts";
import { typeNameOf, type Value } from "../../value/value.ts";
import { exponentDigits, fixedDigits, generalDigits } from "./float-digits.ts";
import { asNumber, doubleOf } from "./numbers.ts";
import { lengthOf, sliceText } from "./sequences.ts";
import { characterOf, toText } from "./text.ts";
import { strftime } from "./time/strftime.ts";
import { CalendarDate, ClockTime, DateTime } from "./time/values.ts";

const SPEC =
  /^(?:(?<fill>[^])?(?<align>[<>=^]))?(?<sign>[-+ ])?(?<alternate>#)?(?<zero>0)?(?<width>\d*)(?<grouping>[,_])?(?:\.(?<precision>\d+))?(?<type>[sdnboxXceEfFgG%])?$/u;

interface Spec {
  readonly fill: string;
  readonly align: string;
  readonly sign: string | undefined;
  readonly alternate: boolean;
  readonly width: number;
  readonly grouping: string | undefined;
  readonly precision: number | undefined;
  readonly type: string;
}

const RADIXES: Readonly<Record<string, number>> = { "": 10, d: 10, n: 10, b: 2, o: 8, x: 16, X: 16 };

/** Python's `format(value, spec)`. */
export function formatValue(value: Value, spec: string): string {
  if (spec === "") return toText(value);
  if (value instanceof DateTime || value instanceof CalendarDate || value instanceof ClockTime)
    return strftime(value, spec);
  const number = asNumber(value);
  const parsed = parseSpec(spec, number !== undefined);
  const text =
    number !== undefined
      ? formatNumber(number, parsed)
      : typeof value === "string"
        ? formatStr(value, parsed)
        : undefined;
  if (text === undefined) throw new Failure(`the format \`:${spec}\` does not fit ${typeNameOf(value)}`);
  return text;
}

function parseSpec(text: string, isNumber: boolean): Spec {
  const groups = SPEC.exec(text)?.groups;
  if (!groups) throw new Failure(`\`:${text}\` is not a format`);
  const { fill, align, sign, alternate, zero, width, grouping, precision, type = "" } = groups;
  checkTextLength(Number(width));
  return {
    fill: fill ?? zero ?? " ",
    align: align ?? (!isNumber ? "<" : zero ? "=" : ">"),
    sign,
    alternate: alternate !== undefined,
    width: Number(width),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type,
  };
}

function formatStr(text: string, spec: Spec): string | undefined {
  const isForNumbers = spec.sign || spec.alternate || spec.grouping || spec.align === "=" || !/^s?$/.test(spec.type);
  return isForNumbers ? undefined : pad("", sliceText(text, { end: spec.precision }), spec);
}

function formatNumber(number: Numeric, spec: Spec): string | undefined {
  const { type, grouping, precision } = spec;
  if (type === "n" && grouping) return undefined;
  if (!isInt(number) || /[eEfFgG%]/.test(type)) {
    return /[sdboxXc]/.test(type) ? undefined : formatFloat(doubleOf(number), spec);
  }
  if (precision !== undefined) return undefined;
  if (type === "c") return spec.sign || spec.alternate || grouping ? undefined : pad("", characterOf(number), spec);
  const radix = RADIXES[type];
  if (radix === undefined || (radix !== 10 && grouping === ",")) return undefined;
  const digits = BigInt(number).toString(radix).replace("-", "");
  const prefix = signOf(number < 0, spec) + (spec.alternate && radix !== 10 ? `0${type}` : "");
  return layOut(prefix, type === "X" ? digits.toUpperCase() : digits, "", spec, radix === 10 ? 3 : 4);
}

function formatFloat(value: number, spec: Spec): string {
  const size = Math.abs(spec.type === "%" ? value * 100 : value);
  const digits = (Number.isFinite(size) ? floatDigits(size, spec) : floatText(size)) + (spec.type === "%" ? "%" : "");
  const text = /[EFG]/.test(spec.type) ? digits.toUpperCase() : digits;
  const end = text.search(/\D|$/);
  return layOut(signOf(value < 0 || Object.is(value, -0), spec), text.slice(0, end), text.slice(end), spec, 3);
}

function floatDigits(size: number, { type, precision, alternate }: Spec): string {
  if (/[fF%]/.test(type)) return fixedDigits(size, precision ?? 6, alternate);
  if (/[eE]/.test(type)) return exponentDigits(size, precision ?? 6, alternate);
  if (type !== "") return generalDigits(size, precision ?? 6, alternate);
  if (precision === undefined) return alternate ? floatText(size).replace(/^(\d)e/, "$1.e") : floatText(size);
  // With no type, a digit must follow the point, so the exponent comes one place sooner than for `g`.
  const digits = generalDigits(size, precision, alternate, Math.max(precision, 1) - 1);
  return /[.e]/.test(digits) ? digits : `${digits}.0`;
}

const signOf = (negative: boolean, { sign }: Spec): string => (negative ? "-" : sign && sign !== "-" ? sign : "");

function layOut(prefix: string, whole: string, rest: string, spec: Spec, groupSize: number): string {
  if (!spec.grouping || whole === "") return pad(prefix, whole + rest, spec);
  // Zeros that pad a number are grouped along with its digits.
  const room = spec.fill === "0" && spec.align === "=" ? spec.width - prefix.length - rest.length : 0;
  const digits = whole.padStart(room - Math.floor((room - 1) / (groupSize + 1)), "0");
  const groups: string[] = [];
  for (let end = digits.length; end > 0; end -= groupSize) groups.push(digits.slice(Math.max(end - groupSize, 0), end));
  return pad(prefix, groups.reverse().join(spec.grouping) + rest, spec);
}

function pad(prefix: string, body: string, { fill, align, width }: Spec): string {
  const missing = Math.max(width - prefix.length - lengthOf(body), 0);
  if (align === "=") return prefix + fill.repeat(missing) + body;
  const before = align === "<" ? 0 : align === ">" ? missing : Math.floor(missing / 2);
  return fill.repeat(before) + prefix + body + fill.repeat(missing - before);
}
