import { isIPv4 } from "node:net";
import { Readable } from "node:stream";
import type { Dispatcher } from "undici";
import type { HttpRequest, HttpResponse } from "../../model/host/http.ts";
import { Failure } from "../../source/errors.ts";
import { socketTimeout, timedOut } from "../network-faults.ts";
import { BodyBuffer } from "./body-buffer.ts";
import { headersReceived, headersToSend } from "./headers.ts";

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
  const received = new BodyBuffer();
  let head: Omit<HttpResponse, "body"> = { status: 0, headers: new Map() };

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

  const options = {
    origin: url.origin,
    path: url.pathname + url.search,
    method,
    headers: headersToSend(request),
    // Undici would check the certificate against a `Host` header of the user's. An address cannot be named here.
    servername: isAddress(url.hostname) ? undefined : url.hostname,
  };
  const content = body && body.length > PIECE_BYTES ? Readable.from(piecesOf(body, silence)) : (body ?? null);
  const handler: Dispatcher.DispatchHandler = {
    onRequestStart(given) {
      controller = given;
      if (stopped) given.abort(stopped);
      else silence.refresh();
    },
    // Undici fails the request with whatever these two throw.
    onResponseStart(_, status, headers) {
      silence.refresh();
      head = { status, headers: headersReceived(headers) };
      if (hasBody(method, status)) received.expect(Number(headers["content-length"] ?? 0));
    },
    onResponseData(_, chunk) {
      silence.refresh();
      received.add(chunk);
    },
    onResponseEnd: () => resolve({ ...head, body: received.bytes }),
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

const isAddress = (hostname: string): boolean => hostname.startsWith("[") || isIPv4(hostname);

const hasBody = (method: string, status: number): boolean => method !== "HEAD" && status !== 204 && status !== 304;

function* piecesOf(body: Buffer, silence: NodeJS.Timeout): Generator<Buffer> {
  for (let start = 0; start < body.length; start += PIECE_BYTES) {
    silence.refresh();
    yield body.subarray(start, start + PIECE_BYTES);
  }
}
