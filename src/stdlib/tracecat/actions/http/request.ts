import type { EffectContext } from "../../../../model/effects.ts";
import type { HttpRequest, HttpResponse } from "../../../../model/host/http.ts";
import { t } from "../../../../model/type.ts";
import { Failure, tryOrFailure } from "../../../../source/errors.ts";
import { type Dict, dictOf, dictSize } from "../../../../value/dict.ts";
import { readJson } from "../../../../value/json-read.ts";
import { writeJson } from "../../../../value/json-write.ts";
import { toDouble } from "../../../../value/number.ts";
import type { Value } from "../../../../value/value.ts";
import { bodyText, describeAnswer } from "../../../http/body.ts";
import { basicAuthorization, encodeFields, encodeHeaders, fieldsOf, targetOf } from "../../../http/encoding.ts";
import { encodeMultipart } from "../../../http/multipart.ts";
import { sendFollowing } from "../../../http/redirects.ts";
import { uploadsOf } from "./files.ts";
import { credentialsOf, type RequestArguments } from "./params.ts";

export type HttpResult = { readonly status_code: number; readonly headers: Dict; readonly data: Value };

export const RESULT_TYPE = t.object([
  ["status_code", t.int],
  ["headers", t.dict(t.str)],
  ["data", t.any],
]);

async function bodyOf(args: RequestArguments, givenType?: string): Promise<{ body?: Buffer; type?: string }> {
  const { content = null, files = null, form_data, payload } = args;
  if (content !== null) {
    if (payload === null && form_data === null && files === null) return { body: Buffer.from(content) };
    throw new Failure("`content` cannot go together with `payload`, `form_data` or `files`");
  }
  const fields = fieldsOf(form_data ?? {}, "empty");
  if (files && dictSize(files) > 0) return encodeMultipart(fields, uploadsOf(files), givenType);
  if (form_data && dictSize(form_data) > 0)
    return { body: Buffer.from(encodeFields(fields)), type: "application/x-www-form-urlencoded" };
  return payload === null ? {} : { body: Buffer.from(writeJson(payload)), type: "application/json" };
}

export async function requestOf(args: RequestArguments, { secret, signal }: EffectContext): Promise<HttpRequest> {
  const headers = encodeHeaders(args.headers ?? {});
  const { body, type } = await bodyOf(args, headers.get("content-type"));
  if (type && !headers.has("content-type")) headers.set("content-type", type);
  if (args.auth) headers.set("authorization", basicAuthorization(...credentialsOf(args.auth)));
  const [certificate, key] = [secret("mtls", "TLS_CERTIFICATE"), secret("mtls", "TLS_PRIVATE_KEY")];
  return {
    method: args.method,
    ...targetOf(args.url, args.params),
    headers,
    body,
    timeout: toDouble(args.timeout) * 1000,
    verifyTls: args.verify_ssl,
    trustedRoots: secret("ca_cert", "CA_CERTIFICATE") || undefined,
    clientCertificate: certificate && key ? { certificate, key } : undefined,
    signal,
  };
}

export function send(request: HttpRequest, args: RequestArguments, { host }: EffectContext): Promise<HttpResponse> {
  const rules = { max: Number(args.max_redirects), originBound: ["authorization", "cookie"] };
  return args.follow_redirects ? sendFollowing(host.http, request, rules) : host.http.send(request);
}

export const resultOf = ({ status, headers }: HttpResponse, data: Value): HttpResult => ({
  status_code: status,
  headers: dictOf([...headers]),
  data: status === 204 ? null : data,
});

/** Only `application/json` is parsed. Templates count on `+json` types staying text. */
export function dataOf(response: HttpResponse, { method, shownUrl }: HttpRequest): Value {
  if (!response.headers.get("content-type")?.toLowerCase().startsWith("application/json")) return bodyText(response);
  const data = response.body.length === 0 ? null : tryOrFailure(() => readJson(bodyText(response)));
  if (!(data instanceof Failure)) return data;
  throw new Failure(
    `${method} ${shownUrl} answered with status ${response.status} and JSON that cannot be read: ${data.message.replace(/^not JSON: /, "")}`,
  );
}

export async function performRequest(args: RequestArguments, context: EffectContext): Promise<HttpResult> {
  const request = await requestOf(args, context);
  const response = await send(request, args, context);
  if (response.status >= 400 && !args.ignore_status_codes?.includes(response.status)) {
    throw new Failure(describeAnswer(request, response, context.masker));
  }
  return resultOf(response, args.base64_encode_data ? response.body.toString("base64") : dataOf(response, request));
}
