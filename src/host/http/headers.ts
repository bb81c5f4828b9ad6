import { isUtf8 } from "node:buffer";
import { unescape } from "node:querystring";
import manifest from "../../../package.json" with { type: "json" };
import type { HttpRequest } from "../../model/host/http.ts";
import { basicAuthorization } from "../../stdlib/http/encoding.ts";

const USUAL_HEADERS = [
  ["accept", "*/*"],
  ["accept-encoding", "gzip, deflate"],
  ["user-agent", `wflow/${manifest.version}`],
] as const;

/** These say how the bytes travel, which is ours to decide. They come with headers copied from another request. */
const TRANSPORT_HEADERS = ["content-length", "expect", "keep-alive", "transfer-encoding", "upgrade"];

/** Names and values by turns. Here and in an answer, undici has one character for each byte. */
export function headersToSend({ url, headers, body }: HttpRequest): string[] {
  const all = new Map<string, string>([...USUAL_HEADERS, ...headers]);
  if ((url.username || url.password) && !all.has("authorization")) {
    all.set("authorization", basicAuthorization(unescape(url.username), unescape(url.password)));
  }
  for (const name of TRANSPORT_HEADERS) all.delete(name);
  if (body) all.set("content-length", String(body.length));
  return [...all].flatMap(([name, value]) => [name, Buffer.from(value).toString("latin1")]);
}

export function headersReceived(headers: NodeJS.Dict<string | string[]>): Map<string, string> {
  return new Map(Object.entries(headers).map(([name, value]) => [name, textOf(value)]));
}

function textOf(value: string | string[] = ""): string {
  const text = typeof value === "string" ? value : value.join(", ");
  const bytes = /[\x80-\xff]/.test(text) ? Buffer.from(text, "latin1") : undefined;
  return bytes && isUtf8(bytes) ? bytes.toString() : text;
}
