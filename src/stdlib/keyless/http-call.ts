import { effectAction } from "../../model/action.ts";
import type { EffectContext } from "../../model/effects.ts";
import type { HttpRequest, HttpResponse } from "../../model/host/http.ts";
import { readItems } from "../../model/misfit.ts";
import { t } from "../../model/type.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { suggest } from "../../source/suggest.ts";
import { quoteWhole } from "../../source/wording.ts";
import { readExactJson } from "../../value/decimal.ts";
import { type Dict, dictEntries, dictOf, isDict } from "../../value/dict.ts";
import { jsonKey, writeJson } from "../../value/json-write.ts";
import { findUnknown, Unknown } from "../../value/unknown.ts";
import { isList, type Value } from "../../value/value.ts";
import { bodyText, describeAnswer } from "../http/body.ts";
import { encodeFields, encodeHeaders, fieldsOf, parseUrl } from "../http/encoding.ts";
import { sendFollowing } from "../http/redirects.ts";
import { RESPONSE, shapeResponse } from "./selectors.ts";
import { toText } from "./values.ts";

const MAX_REDIRECTS = 5;
/** The step's own `timeout` ends an attempt, through its signal. */
const LONGEST_SILENCE = 2 ** 31 - 1;

const MEDIA_TYPES = new Map([
  ["json", "application/json"],
  ["form", "application/x-www-form-urlencoded"],
  ["text", "text/plain"],
]);
const FORM_NEEDS_MAP = "a form's `body` must be a map, or text that is already encoded";

export const URL_PARAMETER = {
  type: t.str,
  help: "An http or https URL.",
  refine(text: string): string {
    parseUrl(text);
    return text;
  },
};

function encodingOf(text: string): string {
  const wanted = text.toLowerCase().replace(/\s*;.*/, "");
  const [name] = MEDIA_TYPES.entries().find((names) => names.includes(wanted)) ?? [];
  if (name) return name;
  throw new Failure(`${quoteWhole(text, 60)} is not an encoding`, suggest(text, MEDIA_TYPES.keys()));
}

function methodOf(text: string): string {
  if (/^[A-Za-z-]+$/.test(text)) return text.toUpperCase();
  throw new Failure(`${quoteWhole(text, 60)} is not an HTTP method`);
}

/** Each value as this dialect writes it inside text. A list repeats its key, and null is left out. */
function encodeQuery(fields: Dict): string {
  const asText = (value: Value): Value => (value === null ? null : toText(value));
  const texts = dictEntries(fields).map(
    ([key, value]) => [key, isList(value) ? value.filter((item) => item !== null).map(toText) : asText(value)] as const,
  );
  return encodeFields(fieldsOf(dictOf(texts), "left out"));
}

function targetOf(text: string, params: Dict | null): Pick<HttpRequest, "url" | "shownUrl"> {
  const [url, query] = [parseUrl(text), encodeQuery(params ?? {})];
  if (query === "") return { url, shownUrl: text };
  url.search += (url.search === "" ? "" : "&") + query;
  return { url, shownUrl: `${text}${text.includes("?") ? "&" : "?"}${query}` };
}

function encodeBody(body: Value, encoding: string): string {
  if (encoding === "json") return writeJson(body);
  if (encoding === "text" || typeof body === "string") return toText(body);
  if (isDict(body)) return encodeQuery(body);
  throw new Failure(FORM_NEEDS_MAP);
}

/** Sends a request and follows its redirects. A status outside 200 to 299 is a `Failure`. */
export async function exchange(
  parts: Pick<HttpRequest, "method" | "url" | "shownUrl" | "headers" | "body">,
  { host, signal, masker }: EffectContext,
  originBound: readonly string[] = [],
): Promise<HttpResponse> {
  const request = { ...parts, timeout: LONGEST_SILENCE, verifyTls: true, signal };
  const response = await sendFollowing(host.http, request, { max: MAX_REDIRECTS, originBound });
  if (response.status >= 200 && response.status < 300) return response;
  throw new Failure(describeAnswer(request, response, masker));
}

export function jsonIn(response: HttpResponse, shownUrl: string): Value {
  const value = response.body.length === 0 ? null : tryOrFailure(() => readExactJson(bodyText(response)));
  if (!(value instanceof Failure)) return value;
  throw new Failure(`the answer of ${shownUrl} cannot be read: ${value.message}`, { hint: value.hint });
}

const isJson = ({ headers }: HttpResponse): boolean =>
  /^[\w.-]+\/(?:[\w.-]+\+)?json\s*(?:;|$)/i.test(headers.get("content-type") ?? "");

export const httpCall = effectAction({
  name: "http_call",
  help: "Sends an HTTP request. A status outside 200 to 299 fails the step.",
  effect: "network",
  params: {
    url: URL_PARAMETER,
    method: { type: t.str, default: null, help: "By default GET, or POST when there is a `body`.", refine: methodOf },
    params: { type: t.dict(), default: null, help: "Added to the URL's query. A list repeats its key." },
    body: { type: t.any, default: null, help: "What to send." },
    headers: {
      type: t.dict(),
      default: null,
      help: "They do not follow a redirect to another origin.",
      refine(headers: Dict) {
        const entries = dictEntries(headers).map(([key, value]) => [jsonKey(key), value] as const);
        readItems(entries, (value, name) => encodeHeaders(dictOf([[name, findUnknown(value) ? "" : value]])));
        return headers;
      },
    },
    encoding: {
      type: t.str,
      default: null,
      help: "`json`, `form` or `text`, or its media type; by default `text` for text, else `json`.",
      refine: encodingOf,
    },
    response: RESPONSE,
  },
  returns: t.object([
    ["status", t.int],
    ["headers", t.dict(t.str)],
    ["body", t.any],
  ]),
  headline: ["method", "url"],
  review({ body = "", encoding }) {
    const fits = encoding !== "form" || typeof body === "string" || isDict(body) || body instanceof Unknown;
    return fits ? [] : [{ code: "bad-value", argument: "body", message: FORM_NEEDS_MAP }];
  },
  resolve: (given) => ({ method: given["body"] === undefined ? "GET" : "POST", ...given }),
  async perform(args, context) {
    const target = targetOf(args.url, args.params);
    const headers = encodeHeaders(args.headers ?? {});
    const ownHeaders = [...headers.keys()];
    const encoding = args.encoding ?? (typeof args.body === "string" ? "text" : "json");
    const body = args.body === null ? undefined : Buffer.from(encodeBody(args.body, encoding));
    if (body) headers.getOrInsert("content-type", MEDIA_TYPES.get(encoding) ?? "");
    const answer = await exchange({ method: args.method ?? "GET", ...target, headers, body }, context, ownHeaders);
    const content = isJson(answer) ? jsonIn(answer, target.shownUrl) : bodyText(answer);
    const outputs = { status: answer.status, headers: dictOf([...answer.headers]), body: content };
    return shapeResponse(args.response, outputs, content);
  },
});
