import type { HttpRequest } from "../../model/host/http.ts";
import { Failure } from "../../source/errors.ts";
import { type Dict, dictEntries, dictSize } from "../../value/dict.ts";
import { jsonKey, writeJson } from "../../value/json-write.ts";
import { isList, type Value } from "../../value/value.ts";
import { toText } from "../python/text.ts";

export const isHttpUrl = (url: URL | null): url is URL => url?.protocol === "http:" || url?.protocol === "https:";

export function parseUrl(text: string): URL {
  // The parser would drop these in silence.
  if (/[\t\r\n]/.test(text.trim())) throw new Failure(`the URL ${writeJson(text)} holds a tab or a line end`);
  const url = URL.parse(text);
  if (isHttpUrl(url)) return url;
  throw new Failure(`\`${text}\` is not an http or https URL`, { hint: "start it with `https://`" });
}

const percentEncode = (text: string): string =>
  encodeURIComponent(text.toWellFormed())
    .replaceAll(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll("%20", "+");

const fieldText = (value: Value): string =>
  value === null ? "" : typeof value === "boolean" ? String(value) : toText(value);

export type Field = readonly [name: string, text: string];

/** In order. A list repeats its key. */
export function fieldsOf(fields: Dict, nulls: "left out" | "empty"): Field[] {
  return dictEntries(fields).flatMap(([key, value]) => {
    const values = isList(value) ? value : value === null && nulls === "left out" ? [] : [value];
    return values.map((each): Field => [jsonKey(key), fieldText(each)]);
  });
}

export const encodeFields = (fields: readonly Field[]): string =>
  fields.map(([name, text]) => `${percentEncode(name)}=${percentEncode(text)}`).join("&");

/** Where a request goes. The URL's own query stays, less the keys that `params` sets. */
export function targetOf(text: string, params: Dict | null): Pick<HttpRequest, "url" | "shownUrl"> {
  const url = parseUrl(text);
  if (!params || dictSize(params) === 0) return { url, shownUrl: text };
  const replaced = new Set(dictEntries(params).flatMap(([key, value]) => (value === null ? [] : jsonKey(key))));
  const isKept = (pair: string): boolean =>
    pair !== "" && !replaced.has([...new URLSearchParams(pair).keys()].join(""));
  const query = encodeFields(fieldsOf(params, "left out"));
  url.search = [...url.search.slice(1).split("&").filter(isKept), query].filter(Boolean).join("&");
  return { url, shownUrl: query === "" ? text : `${text}${text.includes("?") ? "&" : "?"}${query}` };
}

/** Names in lower case, and null values left out. */
export function encodeHeaders(headers: Dict): Map<string, string> {
  const encoded = new Map<string, string>();
  for (const [key, value] of dictEntries(headers)) {
    if (value === null) continue;
    const [name, text] = [jsonKey(key), typeof value === "string" ? value : writeJson(value)];
    if (/[\r\n\0]/.test(name + text)) throw new Failure(`the header ${writeJson(name)} holds a line end or NUL`);
    if (/[\x01-\x08\x0b-\x1f\x7f]/.test(text))
      throw new Failure(`the header ${writeJson(name)} holds a control character`);
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw new Failure(`${writeJson(name)} is not a header's name`);
    encoded.set(name.toLowerCase(), text);
  }
  return encoded;
}

export const basicAuthorization = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
