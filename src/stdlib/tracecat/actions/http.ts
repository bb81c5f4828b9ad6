import { type ArgumentsOf, effectAction } from "../../../model/action.ts";
import type { EffectContext } from "../../../model/effects.ts";
import type { HttpRequest, HttpResponse } from "../../../model/host/http.ts";
import { t } from "../../../model/type.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";
import { dictGet, dictOf, dictSize } from "../../../value/dict.ts";
import { readJson } from "../../../value/json-read.ts";
import { writeJson } from "../../../value/json-write.ts";
import { toDouble } from "../../../value/number.ts";
import type { Value } from "../../../value/value.ts";
import { bodyText } from "../../http/body.ts";
import { encodeFields, encodeHeaders, parseUrl, withQuery } from "../../http/encoding.ts";
import { sendFollowing } from "../../http/redirects.ts";

const LONGEST_QUOTED_BODY = 2000;

function checkUrl(url: string): string {
  parseUrl(url);
  return url;
}

const PARAMS = {
  url: { type: t.str, refine: checkUrl, help: "An http or https URL." },
  method: { type: t.enum("GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"), help: "In upper case." },
  headers: { type: t.dict(), default: null, help: "A null value leaves its header out." },
  params: { type: t.dict(), default: null, help: "The query. A list repeats its key." },
  payload: { type: t.union(t.dict(), t.list(t.any)), default: null, help: "A body, sent as JSON." },
  content: { type: t.str, default: null, help: "A body, sent as it is." },
  form_data: { type: t.dict(), default: null, help: "A body, sent as a form." },
  auth: { type: t.dict(t.str), default: null, help: "`username` and `password`, for Basic authentication." },
  timeout: { type: t.num, default: 10, min: 0, help: "Seconds for connecting, and for each silence after." },
  follow_redirects: { type: t.bool, default: false, help: "When false, a 3xx answer is the result." },
  max_redirects: { type: t.int, default: 20, min: 0, help: "More than this fail the action." },
  ignore_status_codes: { type: t.list(t.int), default: null, help: "Statuses that are results, not failures." },
  base64_encode_data: { type: t.bool, default: false, help: "Gives the body's bytes in base64." },
  verify_ssl: { type: t.bool, default: true, help: "False turns certificate checks off." },
} as const;

type RequestArguments = ArgumentsOf<typeof PARAMS>;

function bodyOf({ content, form_data, payload }: RequestArguments): [body?: string, type?: string] {
  if (content !== null) {
    if (payload === null && form_data === null) return [content];
    throw new Failure("`content` cannot go together with `payload` or `form_data`");
  }
  if (form_data && dictSize(form_data) > 0)
    return [encodeFields(form_data, "empty").join("&"), "application/x-www-form-urlencoded"];
  return payload === null ? [] : [writeJson(payload), "application/json"];
}

function requestOf(args: RequestArguments, signal: AbortSignal): HttpRequest {
  const headers = encodeHeaders(args.headers ?? {});
  const [body, type] = bodyOf(args);
  if (type && !headers.has("content-type")) headers.set("content-type", type);
  if (args.auth) {
    const [user, password] = [dictGet(args.auth, "username"), dictGet(args.auth, "password")];
    if (user === undefined || password === undefined) throw new Failure("`auth` needs `username` and `password`");
    headers.set("authorization", `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`);
  }
  return {
    method: args.method,
    url: args.params ? withQuery(parseUrl(args.url), args.params) : parseUrl(args.url),
    headers,
    body: body === undefined ? undefined : Buffer.from(body),
    timeout: toDouble(args.timeout) * 1000,
    verifyTls: args.verify_ssl,
    signal,
  };
}

function dataOf(response: HttpResponse, { url, base64_encode_data }: RequestArguments): Value {
  if (response.status === 204) return null;
  if (base64_encode_data) return response.body.toString("base64");
  if (!response.headers.get("content-type")?.toLowerCase().startsWith("application/json")) return bodyText(response);
  const data = response.body.length === 0 ? null : tryOrFailure(() => readJson(bodyText(response)));
  if (data instanceof Failure) throw new Failure(`the answer from ${url} is marked as JSON, but is ${data.message}`);
  return data;
}

async function perform(args: RequestArguments, { host, signal, mask }: EffectContext): Promise<Value> {
  const request = requestOf(args, signal);
  const { http } = host;
  const response = await (args.follow_redirects
    ? sendFollowing(http, request, Number(args.max_redirects))
    : http.send(request));
  const { status } = response;
  if (status >= 400 && !args.ignore_status_codes?.includes(status)) {
    const body = mask(bodyText(response)).slice(0, LONGEST_QUOTED_BODY).trim();
    throw new Failure(`${request.method} ${request.url} answered with status ${status}${body && `: ${body}`}`);
  }
  return { status_code: status, headers: dictOf([...response.headers]), data: dataOf(response, args) };
}

export const HTTP_ACTIONS = [
  effectAction({
    name: "core.http_request",
    help: "Sends one HTTP request, and gives its `status_code`, `headers` and `data`.",
    effect: "network",
    params: PARAMS,
    headline: ["method", "url"],
    perform,
  }),
];
