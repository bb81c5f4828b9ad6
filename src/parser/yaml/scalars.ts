import { floatOf, type Int, intOf } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";

/** What an unquoted scalar means. */
export type ScalarRules = (text: string) => Value;

const NULL = /^(?:~|null|Null|NULL|)$/;
const INFINITY = /^[-+]?\.(?:inf|Inf|INF)$/;
const NOT_A_NUMBER = /^\.(?:nan|NaN|NAN)$/;

/** Most text is ruled out by its first character. */
const MAY_BE_NUMBER = /^[-+.\d]/;

function signed(text: string, read: (digits: string) => bigint): Int {
  const size = read(text.replace(/^[-+]/, "").replaceAll("_", ""));
  return intOf(text.startsWith("-") ? -size : size);
}

function special(text: string): Value {
  if (INFINITY.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return NOT_A_NUMBER.test(text) ? Number.NaN : text;
}

const baseSixty = (digits: string): bigint => digits.split(":").reduce((sum, part) => sum * 60n + BigInt(part), 0n);

/** YAML 1.1 as PyYAML reads it, less dates. */
export const yaml11: ScalarRules = (text) => {
  if (NULL.test(text)) return null;
  if (/^(?:true|True|TRUE|yes|Yes|YES|on|On|ON)$/.test(text)) return true;
  if (/^(?:false|False|FALSE|no|No|NO|off|Off|OFF)$/.test(text)) return false;
  if (!MAY_BE_NUMBER.test(text)) return text;
  if (/^[-+]?(?:0|[1-9][\d_]*|0b_*[01][01_]*|0x_*[\da-fA-F][\da-fA-F_]*)$/.test(text)) return signed(text, BigInt);
  if (/^[-+]?0[0-7_]+$/.test(text)) return signed(text, (digits) => BigInt(`0o${digits}`));
  if (/^[-+]?[1-9][\d_]*(?::[0-5]?\d)+$/.test(text)) return signed(text, baseSixty);
  if (/^(?:[-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?$/.test(text))
    return floatOf(Number(text.replaceAll("_", "")));
  const [, whole, fraction = ""] = /^([-+]?\d[\d_]*(?::[0-5]?\d)+)\.([\d_]*)$/.exec(text) ?? [];
  if (whole === undefined) return special(text);
  const sign = text.startsWith("-") ? -1 : 1;
  return floatOf(Number(signed(whole, baseSixty)) + sign * Number(`0.${fraction.replaceAll("_", "")}`));
};

/** The core schema of YAML 1.2, which also reads JSON. */
export const yaml12: ScalarRules = (text) => {
  if (NULL.test(text)) return null;
  if (/^(?:true|True|TRUE)$/.test(text)) return true;
  if (/^(?:false|False|FALSE)$/.test(text)) return false;
  if (!MAY_BE_NUMBER.test(text)) return text;
  if (/^(?:[-+]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/.test(text)) return signed(text, BigInt);
  if (/^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/.test(text)) return floatOf(Number(text));
  return special(text);
};
