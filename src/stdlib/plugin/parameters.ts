import type { ActionParameter } from "../../model/action.ts";
import { plainValue } from "../../model/plain-words.ts";
import type { PluginParameter } from "../../model/plugin.ts";
import { t, type Type } from "../../model/type.ts";
import { Failure } from "../../source/errors.ts";
import { writeJson } from "../../value/json-write.ts";
import type { Value } from "../../value/value.ts";
import { checksumAddress } from "../address.ts";
import { oneOf } from "../choices.ts";

/** `number` is the dialect's type for any number. */
export function parameterFor(name: string, declared: PluginParameter, number: Type): ActionParameter {
  const { type, choices, required, description } = declared;
  const words = choices?.every((choice) => typeof choice === "string") && type === "string" ? choices : undefined;
  const normalise = (value: Value): Value =>
    type === "address" ? checksumAddress(String(value)) : type === "decimal" ? decimalText(name, value) : value;
  const choose = choices && !words ? oneOf(name, choices.map(normalise)) : undefined;
  const fallback = declared.default ?? null;
  return {
    type: words ? t.enum(...words) : typesFor(number)[type],
    help: description,
    default: fallback === null ? (required ? undefined : null) : normalise(fallback),
    exact: true,
    refine: (value) => (choose ? choose(normalise(value)) : normalise(value)),
  };
}

const typesFor = (number: Type): Record<PluginParameter["type"], Type> => ({
  string: t.str,
  integer: t.int,
  number,
  boolean: t.bool,
  object: t.dict(),
  array: t.list(t.any),
  any: t.any,
  address: t.str,
  decimal: t.union(number, t.str),
});

/** Every digit, and no exponent. */
function decimalText(name: string, value: Value): string {
  const text = typeof value === "string" ? value : writeJson(value);
  const [, sign, whole, fraction = "", exponent] = /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d{1,3}))?$/i.exec(text) ?? [];
  if (whole === undefined) throw new Failure(`\`${name}\` must be a decimal number, not ${plainValue(value)}`);
  if (exponent === undefined) return text;
  const point = whole.length + Number(exponent);
  const digits = "0".repeat(Math.max(1 - point, 0)) + (whole + fraction).padEnd(point, "0");
  const cut = Math.max(point, 1);
  return sign + [digits.slice(0, cut).replace(/^0+(?=\d)/, ""), digits.slice(cut)].filter(Boolean).join(".");
}
