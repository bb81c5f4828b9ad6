import type { Http, HttpRequest, HttpResponse } from "../../model/host/http.ts";
import { Failure, messageOf } from "../../source/errors.ts";
import { networkCause } from "../network-faults.ts";
import { Agents } from "./agents.ts";
import { decodeBody } from "./decoding.ts";
import { exchange } from "./exchange.ts";

/** Keeps connections alive between requests. */
export class HttpClient implements Http {
  readonly #agents = new Agents();

  async send(request: HttpRequest): Promise<HttpResponse> {
    try {
      const response = await exchange(this.#agents.for(request), request);
      const encoding = response.headers.get("content-encoding");
      return encoding ? { ...response, body: await decodeBody(response.body, encoding) } : response;
    } catch (error) {
      request.signal.throwIfAborted();
      const message = `${request.method} ${request.shownUrl} failed: ${causeOf(error, request)}`;
      throw new Failure(message, error instanceof Failure ? error : {});
    }
  }

  close(): Promise<void> {
    return this.#agents.close();
  }
}

function causeOf(error: unknown, { url, timeout }: HttpRequest): string {
  if (error instanceof Failure || !(error instanceof Error)) return messageOf(error);
  if (error.name === "HTTPParserError") return "the answer is not valid HTTP";
  if (error.message === "bad response") return "the server sent an answer that was not asked for, such as 100 Continue";
  if (error.message.startsWith("Proxy-Authorization"))
    return "a proxy's password goes in the proxy's URL, and not in a `Proxy-Authorization` header";
  const refusal = /^Proxy .*\((\d+)\)/.exec(error.message);
  if (refusal) return `the proxy refused it with status ${refusal[1]}`;
  const cause = networkCause(error, timeout);
  return isAboutAnotherHost(error, url) ? `the proxy cannot be reached: ${cause}` : cause;
}

function isAboutAnotherHost(error: Error, url: URL): boolean {
  // There is one for each address of a name.
  if (error instanceof AggregateError) return error.errors.some((each) => isAboutAnotherHost(each, url));
  const port = url.port || (url.protocol === "https:" ? 443 : 80);
  return "port" in error ? Number(error.port) !== Number(port) : "hostname" in error && error.hostname !== url.hostname;
}
