import type { Hex } from "../../model/chain-order.ts";
import type { Endpoint } from "../../model/host/chains.ts";
import type { Http, HttpResponse } from "../../model/host/http.ts";
import { Failure } from "../../source/errors.ts";
import { sendFollowing } from "../../stdlib/http/redirects.ts";
import { withoutKeysOf } from "../../stdlib/keyless/json-rpc.ts";
import { sleep } from "../sleep.ts";
import { fieldsOf, isHex, jsonIn, Malformed } from "./wire.ts";

const TIMEOUT = 10_000;
const PAUSES = [150, 300, 600];
const LONGEST_PAUSE = 60_000;
const MAX_REDIRECTS = 5;

/** What providers answer when they are busy or briefly broken. These are the ones that viem tries again. */
const PASSING_STATUSES = new Set([403, 408, 413, 429, 500, 502, 503, 504]);
const PASSING_CODES = new Set<unknown>([-1, 429, -32_005, -32_007, -32_603]);

const EXECUTION_ERROR = 3;
const INTERNAL_ERROR = -32_603;

/** The node understood the request, and answered with an error. */
export class Refusal extends Failure {
  readonly reason: string;
  readonly code: unknown;
  /** What a contract reverted with. */
  readonly data: Hex | undefined;
  /** Whether it is a contract that refused, and not the node. */
  readonly isRevert: boolean;

  constructor(message: string, error: unknown, url: URL) {
    const { code, data, message: reason = typeof error === "string" ? error : JSON.stringify(error) } = fieldsOf(error);
    const shown = withoutKeysOf(url, String(reason));
    super(`${message}: ${shown}`);
    this.reason = shown;
    this.code = code;
    // Nethermind puts a word before it, and Hardhat and wallets wrap it.
    const forms = [String(data).replace(/^Reverted /, ""), fieldsOf(data)["data"]];
    this.data = forms.find(isHex);
    this.isRevert =
      code === EXECUTION_ERROR ||
      (code === INTERNAL_ERROR && this.data !== undefined) ||
      /revert|evm error|vm execution|invalid opcode|out of gas/i.test(this.reason);
  }
}

/** One try at a request. A `Failure` that may pass has the pause that the node asks for, which is 0 if it does not. */
type Try<T> = { readonly result: T } | { readonly failure: Failure; readonly pause: number | undefined };

function pauseAskedBy({ headers }: HttpResponse): number {
  const asked = headers.get("retry-after") ?? "";
  const pause = /^\d+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - Date.now();
  return pause > 0 ? Math.min(pause, LONGEST_PAUSE) : 0;
}

/** JSON-RPC to one node. */
export class Rpc {
  readonly #http: Http;
  readonly #endpoint: Endpoint;
  readonly #signal: AbortSignal;
  #lastId = 0;

  constructor(http: Http, endpoint: Endpoint, signal: AbortSignal) {
    this.#http = http;
    this.#endpoint = endpoint;
    this.#signal = signal;
  }

  get title(): string {
    return `the node of \`${this.#endpoint.name}\` at ${this.#endpoint.url.origin}`;
  }

  /** For a request that only reads. It outlasts a short fault of the node or the network. */
  async ask<T>(method: string, params: unknown[], read: (result: unknown) => T): Promise<T> {
    for (const usual of PAUSES) {
      const tried = await this.#try(method, params, read, TIMEOUT);
      if ("result" in tried) return tried.result;
      if (tried.pause === undefined) throw tried.failure;
      await sleep(Math.max(tried.pause, usual), this.#signal);
    }
    return this.askOnce(method, params, read, TIMEOUT);
  }

  async askOnce<T>(method: string, params: unknown[], read: (result: unknown) => T, timeout: number): Promise<T> {
    const tried = await this.#try(method, params, read, timeout);
    if ("result" in tried) return tried.result;
    throw tried.failure;
  }

  async #try<T>(method: string, params: unknown[], read: (result: unknown) => T, timeout: number): Promise<Try<T>> {
    const response = await this.#post(method, params, timeout);
    if (response instanceof Failure) return { failure: response, pause: 0 };
    const { status, body } = response;
    const { result, error } = jsonIn(body);
    const failing = (failure: Failure, mayPass: boolean): Try<T> => ({
      failure,
      pause: mayPass ? pauseAskedBy(response) : undefined,
    });
    if (error) {
      const refusal = new Refusal(`${this.title} refused ${method}`, error, this.#endpoint.url);
      return failing(refusal, !refusal.isRevert && (PASSING_CODES.has(refusal.code) || PASSING_STATUSES.has(status)));
    }
    if (status >= 300)
      return failing(
        new Failure(`${this.title} answered ${method} with the status ${status}`),
        PASSING_STATUSES.has(status),
      );
    try {
      if (result !== undefined) return { result: read(result) };
    } catch (fault) {
      if (!(fault instanceof Malformed)) throw fault;
    }
    return failing(new Failure(`${this.title} gave an answer to ${method} that makes no sense`), true);
  }

  #post(method: string, params: unknown[], timeout: number): Promise<HttpResponse | Failure> {
    const [{ url }, signal] = [this.#endpoint, this.#signal];
    const headers = new Map([["content-type", "application/json"]]);
    const body = Buffer.from(JSON.stringify({ jsonrpc: "2.0", id: ++this.#lastId, method, params }));
    const request = { method: "POST", url, shownUrl: url.origin, headers, body, timeout, verifyTls: true, signal };
    return sendFollowing(this.#http, request, { max: MAX_REDIRECTS, originBound: [] }).catch((error: unknown) => {
      if (signal.aborted || !(error instanceof Failure)) throw error;
      return new Failure(withoutKeysOf(url, error.message), error);
    });
  }
}
