import type { ArgumentsOf, SecretNeed } from "../../../../model/action.ts";
import { t } from "../../../../model/type.ts";
import { Failure } from "../../../../source/errors.ts";
import { type Dict, dictGet } from "../../../../value/dict.ts";
import { encodeHeaders, parseUrl } from "../../../http/encoding.ts";
import { willFailIn } from "../argument-tests.ts";
import { uploadsOf } from "./files.ts";

export function credentialsOf(auth: Dict): [user: string, password: string] {
  const [user, password] = [dictGet(auth, "username"), dictGet(auth, "password")];
  if (user === undefined || password === undefined) throw new Failure("`auth` needs `username` and `password`");
  return [String(user), String(password)];
}

/** What all three HTTP actions take. */
export const COMMON_PARAMS = {
  url: { type: t.str, lint: willFailIn(parseUrl), help: "An http or https URL." },
  method: { type: t.enum("GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"), help: "In upper case." },
  headers: {
    type: t.dict(),
    default: null,
    lint: willFailIn(encodeHeaders),
    help: "A null value leaves its header out.",
  },
  params: { type: t.dict(), default: null, help: "The query. A list repeats its key." },
  payload: { type: t.union(t.dict(), t.list(t.any)), default: null, help: "A body, sent as JSON." },
  form_data: { type: t.dict(), default: null, help: "A body, sent as a form." },
  auth: {
    type: t.dict(t.str),
    default: null,
    lint: willFailIn(credentialsOf),
    help: "`username` and `password`, for Basic authentication.",
  },
  timeout: { type: t.num, default: 10, min: 0, help: "Seconds for connecting, and for each silence after." },
  follow_redirects: { type: t.bool, default: false, help: "When false, a 3xx answer is the result." },
  max_redirects: { type: t.int, default: 20, min: 0, help: "More than this fail the action." },
  verify_ssl: { type: t.bool, default: true, help: "False turns certificate checks off." },
} as const;

export const REQUEST_PARAMS = {
  ...COMMON_PARAMS,
  content: { type: t.str, default: null, excludes: ["payload", "form_data", "files"], help: "A body, sent as it is." },
  files: {
    type: t.dict(t.union(t.str, t.dict(t.nullable(t.str)))),
    default: null,
    lint: willFailIn(uploadsOf),
    help: "By field name: base64 text, or `content_base64` with `filename` and `content_type`.",
  },
  ignore_status_codes: { type: t.list(t.int), default: null, help: "Statuses that are results, not failures." },
  base64_encode_data: { type: t.bool, default: false, help: "Gives the body's bytes in base64." },
} as const;

export type RequestArguments = ArgumentsOf<typeof COMMON_PARAMS> & Partial<ArgumentsOf<typeof REQUEST_PARAMS>>;

export const TLS_SECRETS: readonly SecretNeed[] = [
  { name: "mtls", keys: ["TLS_CERTIFICATE", "TLS_PRIVATE_KEY"], optional: true },
  { name: "ca_cert", keys: ["CA_CERTIFICATE"], optional: true },
];
