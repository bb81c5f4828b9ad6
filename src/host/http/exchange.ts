import { isUtf8 } from "node:buffer";
import { unescape } from "node:querystring";
import { Readable } from "node:stream";
import type { Dispatcher } from "undici";
import manifest from "../../../package.json" with { type: "json" };
import type { HttpRequest, HttpResponse } from "../../model/host/http.ts";
import { Failure } from "../../source/errors.ts";
import { basicAuthorization } from "../../stdlib/http/encoding.ts";
import { maxValueBytes, tooLarge } from "../../value/size.ts";
import { socketTimeout, timedOut } from "../network-faults.ts";
import { ACCEPTED_ENCODINGS } from "./decoding.ts";

const USUAL_HEADERS = [
  ["accept", "*/*"],
  ["accept-encoding", ACCEPTED_ENCODINGS],
  ["user-agent", `wflow/${manifest.version}`],
] as const;

/** A larger body goes in pieces, so that a slow upload is not taken for silence. */
const PIECE_BYTES = 64 * 1024;

/**
 * One request and its answer, as the bytes came. It keeps the time itself, as undici's timers are up to a second late
 * and cannot be stopped while it connects.
 */
export function exchange(agent: Dispatcher, request: HttpRequest): Promise<HttpResponse> {
  const { method, url, body, timeout, signal } = request;
  signal.throwIfAborted();
  const { promise, resolve, reject } = Promise.withResolvers<HttpResponse>();
  const chunks: Buffer[] = [];
  let head: Omit<HttpResponse, "body"> = { status: 0, headers: new Map() };
  let size = 0;
  let controller: Dispatcher.DispatchController | undefined;
  let stopped: Error | undefined;

  function stop(reason: Error): void {
    stopped ??= reason;
    reject(stopped);
    controller?.abort(stopped);
  }
  const silence = setTimeout(() => stop(new Failure(timedOut(timeout))), socketTimeout(timeout));
  const abort = (): void => stop(signal.reason);
  signal.addEventListener("abort", abort);

  const options = { origin: url.origin, path: url.pathname + url.search, method, headers: headersToSend(request) };
  const content = body && body.length > PIECE_BYTES ? Readable.from(piecesOf(body, silence)) : (body ?? null);
  const handler: Dispatcher.DispatchHandler = {
    onRequestStart(given) {
      controller = given;
      if (stopped) given.abort(stopped);
      else silence.refresh();
    },
    onResponseStart(_, status, headers) {
      silence.refresh();
      head = { status, headers: new Map(Object.entries(headers).map(([name, value]) => [name, headerText(value)])) };
    },
    onResponseData(_, chunk) {
      silence.refresh();
      if ((size += chunk.length) > maxValueBytes()) stop(tooLarge("the answer"));
      else chunks.push(chunk);
    },
    onResponseEnd: () => resolve({ ...head, body: Buffer.concat(chunks) }),
    onResponseError: (_, error) => reject(error),
  };
  try {
    agent.dispatch({ ...options, body: content, headersTimeout: 0, bodyTimeout: 0 }, handler);
  } catch (error) {
    reject(error);
  }
  return promise.finally(() => {
    clearTimeout(silence);
    signal.removeEventListener("abort", abort);
  });
}

function* piecesOf(body: Buffer, silence: NodeJS.Timeout): Generator<Buffer> {
  for (let start = 0; start < body.length; start += PIECE_BYTES) {
    silence.refresh();
    yield body.subarray(start, start + PIECE_BYTES);
  }
}

/** Names and values by turns. */
function headersToSend({ url, headers, body }: HttpRequest): string[] {
  const all = new Map<string, string>([...USUAL_HEADERS, ...headers]);
  if ((url.username || url.password) && !all.has("authorization")) {
    all.set("authorization", basicAuthorization(unescape(url.username), unescape(url.password)));
  }
  if (body) all.set("content-length", String(body.length));
  else all.delete("content-length");
  return [...all].flatMap(([name, value]) => [name, Buffer.from(value).toString("latin1")]);
}

/** Undici gives one character for each byte. */
function headerText(value: string | string[] = ""): string {
  const text = typeof value === "string" ? value : value.join(", ");
  const bytes = /[\x80-\xff]/.test(text) ? Buffer.from(text, "latin1") : undefined;
  return bytes && isUtf8(bytes) ? bytes.toString() : text;
}
