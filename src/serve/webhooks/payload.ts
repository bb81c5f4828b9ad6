import type { Program } from "../../model/language.ts";
import { detectEncoding } from "../../source/encoding.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { formatBytes, formatCount } from "../../source/limits.ts";
import { dictOf } from "../../value/dict.ts";
import { maxValueBytes } from "../../value/size.ts";
import type { Value } from "../../value/value.ts";
import { Refusal } from "../http/answer.ts";

export type Body =
  | { readonly kind: "single"; readonly value: Value | undefined }
  /** NDJSON, of which each line starts a run. */
  | { readonly kind: "lines"; readonly value: readonly Value[] };

const FORM = "application/x-www-form-urlencoded";
const LINES = new Set(["application/x-ndjson", "application/jsonlines", "application/jsonl"]);
const MOST_LINES = 100_000;

export function parseBody(bytes: Buffer, contentType: string | undefined, { language }: Program): Body {
  if (bytes.length === 0) return { kind: "single", value: undefined };
  const encoding = detectEncoding(bytes);
  const text = encoding.decode(bytes.subarray(encoding.mark.length));
  if (text === undefined) throw new Refusal(400, `The body is not valid ${encoding.name}`);
  const readJson = (json: string, place: string): Value => {
    const value = tryOrFailure(() => language.readJson(json));
    if (value instanceof Failure) throw new Refusal(400, `${place}: ${value.message}`);
    return value;
  };
  const mediaType = contentType?.split(";", 1)[0]?.trim().toLowerCase() ?? "";
  // The `&` keeps a leading `?` from being taken for the start of a query.
  if (mediaType === FORM) return { kind: "single", value: dictOf([...new URLSearchParams(`&${text}`)]) };
  if (!LINES.has(mediaType)) return { kind: "single", value: readJson(text, "The body") };
  const values: Value[] = [];
  let number = 0;
  for (const [line] of text.matchAll(/[^\n]*\n|[^\n]+/g)) {
    number++;
    if (line.trim() === "") continue;
    if (values.push(readJson(line, `Line ${number}`)) > MOST_LINES)
      throw new Refusal(413, `The body has more than the limit of ${formatCount(MOST_LINES)} lines`);
  }
  return { kind: "lines", value: values };
}

/** The payload of each run that a body starts. */
export const payloadsOf = (body: Body): readonly (Value | undefined)[] =>
  body.kind === "lines" ? body.value : [body.value];

/** For `include_headers`. The body goes in as it came, since a signature is over those very bytes. */
export function withHeaders(body: Body, bytes: Buffer, headers: [string, string][], { workflow }: Program): Value[] {
  const { expects } = workflow;
  const payloads = payloadsOf(body);
  const keepsRaw = expects.size === 0 || expects.has("raw_body");
  const repeated = headers.flat().join("").length + (keepsRaw ? bytes.length : 0);
  if (repeated * (payloads.length - 1) > maxValueBytes()) {
    const limit = formatBytes(maxValueBytes());
    throw new Refusal(413, `With the headers and the body copied for each line, this is over the limit of ${limit}`);
  }
  const raw: Record<string, Value> = keepsRaw ? { raw_body: detectEncoding(bytes).decode(bytes) ?? "" } : {};
  const named = dictOf(headers);
  return payloads.map((data = null) => ({ status_code: 200, headers: named, data, ...raw }));
}
