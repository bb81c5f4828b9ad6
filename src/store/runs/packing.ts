import { Failure, tryOrFailure } from "../../source/errors.ts";
import { dictEntries, dictOf, isDict } from "../../value/dict.ts";
import { readJson } from "../../value/json-read.ts";
import type { Masker } from "../../value/mask.ts";
import { isNumeric } from "../../value/number.ts";
import { Boxed, isList, isPlainDict, type Value } from "../../value/value.ts";
import { BOXED_KINDS } from "./boxed-kinds.ts";
import { type KnownSecrets, type Piece, putBack, type SecretReader } from "./known-secrets.ts";

/** A value as plain JSON from which it comes back exactly. What JSON lacks is written `{"$": TAG, "v": ...}`. */
export type Packed = null | boolean | number | string | readonly Packed[] | { readonly [key: string]: Packed };

/** For values that have not been masked yet. */
export interface Secrecy {
  readonly masker: Masker;
  readonly secrets: KnownSecrets;
}

const tagged = (tag: string, content: Packed): Packed => ({ $: tag, v: content });

/** Most values are plain JSON with no secret in them, and need no copy. */
export const pack = (value: Value, secrecy?: Secrecy): Packed =>
  !secrecy?.masker.knowsSecrets && isPacked(value) ? value : rebuild(value, secrecy);

function isPacked(value: Value): value is Value & Packed {
  if (typeof value !== "object") return typeof value === "number" ? Number.isFinite(value) : typeof value !== "bigint";
  if (value === null) return true;
  if (isList(value)) return value.every(isPacked);
  if (value instanceof Boxed) return false;
  for (const key in value) if (key === "$" || !isPacked(value[key] ?? null)) return false;
  return true;
}

function rebuild(value: Value, secrecy: Secrecy | undefined): Packed {
  if (value === null || typeof value === "boolean") return value;
  if (isList(value)) return value.map((item) => rebuild(item, secrecy));
  if (isDict(value)) {
    const entries = dictEntries(value).map(([key, item]) => [rebuild(key, secrecy), rebuild(item, secrecy)] as const);
    const isPlain = isPlainDict(value) && entries.every(([key]) => typeof key === "string" && key !== "$");
    return isPlain ? Object.fromEntries(entries) : tagged("dict", entries);
  }
  if (secrecy && (typeof value === "string" || isNumeric(value)) && secrecy.masker.value(value) !== value) {
    const pieces = secrecy.secrets.takeOut(String(value), secrecy.masker);
    return tagged(typeof value === "string" ? "secret text" : "secret number", pieces);
  }
  if (value instanceof Boxed) return packBoxed(value, secrecy);
  if (typeof value === "bigint") return tagged("int", String(value));
  return typeof value === "number" && !Number.isFinite(value) ? tagged("non-finite", String(value)) : value;
}

function packBoxed(value: Boxed, secrecy: Secrecy | undefined): Packed {
  for (const kind of BOXED_KINDS) {
    const text = kind.write(value);
    if (text !== undefined) return tagged(kind.tag, text);
  }
  return pack(readJson(value.jsonText()), secrecy);
}

/** Without `readSecret`, a mask stands for each secret. */
export function unpack(packed: Packed, readSecret?: SecretReader): Value {
  if (packed === null || typeof packed !== "object") return packed;
  const inner = (part: Packed): Value => unpack(part, readSecret);
  if (Array.isArray(packed)) return packed.map(inner);
  const { $: tag, v: content } = packed as { $?: string; v: Packed };
  switch (tag) {
    case undefined:
      return Object.fromEntries(Object.entries(packed).map(([key, item]) => [key, inner(item)]));
    case "dict":
      return dictOf((content as [Packed, Packed][]).map(([key, item]) => [inner(key), inner(item)]));
    case "int":
      return BigInt(String(content));
    case "non-finite":
      return Number(content);
    case "secret text":
      return putBack(content as Piece[], readSecret);
    case "secret number":
      return numberOrText(putBack(content as Piece[], readSecret));
    default:
      return unpackBoxed(tag, String(content));
  }
}

function numberOrText(text: string): Value {
  const value = tryOrFailure(() => readJson(text));
  return !(value instanceof Failure) && isNumeric(value) ? value : text;
}

function unpackBoxed(tag: string, text: string): Boxed {
  const kind = BOXED_KINDS.find((each) => each.tag === tag);
  if (kind) return kind.read(text);
  throw new Failure(`the stored run holds a value of the kind \`${tag}\``, { hint: "use the wflow that stored it" });
}
