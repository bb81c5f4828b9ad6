import type { Http, HttpRequest, HttpResponse } from "../model/host/http.ts";
import { codeOf, Failure, messageOf } from "../source/errors.ts";
import { formatDuration } from "../source/wording.ts";
import { maxValueBytes, tooLarge } from "../value/size.ts";
import { EnvHttpProxyAgent } from "./undici.vendor.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was reset",
  ENOTFOUND: "the host's name was not found",
  EAI_AGAIN: "the host's name could not be looked up",
  UND_ERR_SOCKET: "the server closed the connection early",
};

/** Keeps connections alive between requests. */
export class HttpClient implements Http {
  /** An agent fixes how connections are made, so there is one for each way. */
  readonly #agents = new Map<string, EnvHttpProxyAgent>();

  async send(request: HttpRequest): Promise<HttpResponse> {
    const { method, url, timeout, signal } = request;
    try {
      const answer = await this.#agentFor(request).request({
        origin: url.origin,
        path: url.pathname + url.search,
        method,
        headers: [...request.headers].flat(),
        body: request.body,
        headersTimeout: timeout,
        bodyTimeout: timeout,
        signal,
      });
      const headers = Object.entries(answer.headers).map(([name, value = ""]): [string, string] => [
        name,
        [value].flat().join(", "),
      ]);
      return { status: answer.statusCode, headers: new Map(headers), body: await readAll(answer.body) };
    } catch (error) {
      signal.throwIfAborted();
      const code = codeOf(error) ?? "";
      const cause = code.endsWith("_TIMEOUT")
        ? `timed out after ${formatDuration(timeout)}`
        : (CAUSES[code] ?? messageOf(error));
      throw new Failure(`${method} ${url} failed: ${cause}`, error instanceof Failure ? error : {});
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#agents.values()].map((agent) => agent.destroy()));
  }

  #agentFor({ timeout, verifyTls }: HttpRequest): EnvHttpProxyAgent {
    const key = `${timeout} ${verifyTls}`;
    const connect = { timeout, rejectUnauthorized: verifyTls };
    const agent = this.#agents.get(key) ?? new EnvHttpProxyAgent({ connect, requestTls: connect });
    this.#agents.set(key, agent);
    return agent;
  }
}

async function readAll(body: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    if ((size += chunk.length) > maxValueBytes()) throw tooLarge("the answer");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
