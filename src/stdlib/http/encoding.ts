import { Failure } from "../../source/errors.ts";
import { type Dict, dictEntries, dictKeys } from "../../value/dict.ts";
import { jsonKey, writeJson } from "../../value/json-write.ts";
import { isList, type Value } from "../../value/value.ts";
import { toText } from "../python/text.ts";

export function parseUrl(text: string): URL {
  const url = URL.parse(text);
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new Failure(`\`${text}\` is not an http or https URL`, { hint: "start it with `https://`" });
}

const percentEncode = (text: string): string =>
  encodeURIComponent(text.toWellFormed())
    .replaceAll(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll("%20", "+");

const fieldText = (value: Value): string =>
  value === null ? "" : typeof value === "boolean" ? String(value) : toText(value);

/** `k=v` pairs, in order. A list repeats its key. */
export function encodeFields(fields: Dict, nulls: "left out" | "empty"): string[] {
  return dictEntries(fields).flatMap(([key, value]) => {
    const values = isList(value) ? value : value === null && nulls === "left out" ? [] : [value];
    return values.map((each) => `${percentEncode(jsonKey(key))}=${percentEncode(fieldText(each))}`);
  });
}

/** The URL's own query stays, less the keys that `params` sets. */
export function withQuery(url: URL, params: Dict): URL {
  const replaced = new Set(dictKeys(params).map(jsonKey));
  const isKept = (pair: string): boolean =>
    pair !== "" && !replaced.has([...new URLSearchParams(pair).keys()].join(""));
  const result = new URL(url);
  result.search = [...url.search.slice(1).split("&").filter(isKept), ...encodeFields(params, "left out")].join("&");
  return result;
}

/** Names in lower case, and null values left out. */
export function encodeHeaders(headers: Dict): Map<string, string> {
  const encoded = new Map<string, string>();
  for (const [key, value] of dictEntries(headers)) {
    if (value === null) continue;
    const [name, text] = [jsonKey(key), typeof value === "string" ? value : writeJson(value)];
    if (/[\r\n\0]/.test(name + text)) throw new Failure(`the header ${writeJson(name)} holds a line end or NUL`);
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw new Failure(`${writeJson(name)} is not a header's name`);
    encoded.set(name.toLowerCase(), text);
  }
  return encoded;
}
