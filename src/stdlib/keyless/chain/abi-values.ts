import type { AbiParameter } from "abitype";
import { readItems } from "../../../model/misfit.ts";
import { plainValue } from "../../../model/plain-words.ts";
import { Failure } from "../../../source/errors.ts";
import { plural } from "../../../source/wording.ts";
import { exactOf } from "../../../value/decimal.ts";
import { type Dict, dictGet, dictOf, dictSize, isDict } from "../../../value/dict.ts";
import { intOf, isInt } from "../../../value/number.ts";
import { Unknown } from "../../../value/unknown.ts";
import { isList, type Value } from "../../../value/value.ts";
import { addressOf } from "./addresses.ts";

/** Between a workflow's values and an ABI coder's, in which integers are `bigint`s and structs are arrays. */

function arrayIn(parameter: AbiParameter): { item: AbiParameter; length: number | undefined } | undefined {
  const [, type, length] = /^(.*)\[(\d*)\]$/.exec(parameter.type) ?? [];
  return type === undefined ? undefined : { item: { ...parameter, type }, length: length ? Number(length) : undefined };
}

/** From a list or, when they all have names, a map. */
export function toAbiValues(place: string, value: Value, parameters: readonly AbiParameter[]): unknown[] {
  const items = isDict(value) ? parameters.map(({ name = "" }) => dictGet(value, name)) : value;
  const count = isDict(value) ? dictSize(value) : isList(value) ? value.length : undefined;
  if (!Array.isArray(items) || count !== parameters.length || items.includes(undefined)) {
    const wanted = parameters.map(({ type, name }) => (name ? `${type} ${name}` : type)).join(", ");
    throw new Failure(`\`${place}\` must have ${plural(parameters.length, "value")}: (${wanted})`);
  }
  return readItems(
    parameters.map(
      (parameter, index) => [isDict(value) ? (parameter.name ?? "") : index, { parameter, index }] as const,
    ),
    ({ parameter, index }) => toAbiValue(`${place}[${index}]`, items[index] ?? null, parameter),
  );
}

/** An unknown is passed over, so that it does not hide a fault in the values beside it. */
export function toAbiValue(place: string, value: Value, parameter: AbiParameter): unknown {
  if (value instanceof Unknown) return value;
  const { type } = parameter;
  const mismatch = (wanted: string): Failure =>
    new Failure(`\`${place}\` must be ${wanted} for the type ${type}, not ${plainValue(value)}`);
  const array = arrayIn(parameter);
  if (array) {
    if (isList(value) && value.length === (array.length ?? value.length))
      return readItems(value.entries(), (item, index) => toAbiValue(`${place}[${index}]`, item, array.item));
    throw mismatch(array.length === undefined ? "a list" : `a list of ${array.length}`);
  }
  if ("components" in parameter) return toAbiValues(place, value, parameter.components);
  if (type === "address") return addressOf(place, value);
  if (type.includes("int")) return integerOf(place, value, type);
  if (type === "bool") {
    if (typeof value === "boolean") return value;
    throw mismatch("true or false");
  }
  if (type === "string") {
    if (typeof value === "string") return value;
    throw mismatch("text");
  }
  const size = Number(type.replace("bytes", ""));
  const isBytes = typeof value === "string" && /^0x[\da-fA-F]*$/.test(value) && value.length % 2 === 0;
  if (isBytes && (size === 0 || value.length === 2 + 2 * size)) return value.toLowerCase();
  throw mismatch(`\`0x\` and ${size ? 2 * size : "an even number of"} hex digits`);
}

function integerOf(place: string, value: Value, type: string): bigint {
  const number = typeof value === "string" && /^0x[\da-fA-F]+$/.test(value) ? BigInt(value) : exactOf(value);
  if (!isInt(number)) {
    throw new Failure(`\`${place}\` must be a whole number for the type ${type}, not ${plainValue(value)}`, {
      hint: "a contract counts in base units; `parseUnits(n, decimals)` gives them",
    });
  }
  const integer = BigInt(number);
  const bits = Number(type.replace(/u?int/, "") || 256);
  if (integer === (type.startsWith("u") ? BigInt.asUintN(bits, integer) : BigInt.asIntN(bits, integer))) return integer;
  throw new Failure(`\`${place}\` is outside the range of the type ${type}`);
}

export function fromAbiValue(decoded: unknown, parameter: AbiParameter): Value {
  if (Array.isArray(decoded)) {
    const item = arrayIn(parameter)?.item;
    if (item) return decoded.map((each) => fromAbiValue(each, item));
    return fromAbiValues(decoded, "components" in parameter ? parameter.components : []);
  }
  if (typeof decoded === "bigint") return intOf(decoded);
  return typeof decoded === "number" || typeof decoded === "boolean" ? decoded : String(decoded);
}

/** A dict if each has a name of its own, else a tuple. */
export function fromAbiValues(decoded: readonly unknown[], parameters: readonly AbiParameter[]): Value {
  const names = new Set(parameters.flatMap(({ name }) => name || []));
  if (names.size === parameters.length && names.size > 0) return byName(decoded, parameters);
  return parameters.map((parameter, index) => fromAbiValue(decoded[index], parameter));
}

/** One without a name goes by its index. */
export const byName = (decoded: readonly unknown[], parameters: readonly AbiParameter[]): Dict =>
  dictOf(parameters.map((each, index) => [each.name || String(index), fromAbiValue(decoded[index], each)]));
