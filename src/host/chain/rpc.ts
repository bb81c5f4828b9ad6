import type { Hex } from "../../model/chain-order.ts";
import type { Endpoint } from "../../model/host/chains.ts";
import type { Http } from "../../model/host/http.ts";
import { Failure } from "../../source/errors.ts";

const TIMEOUT = 30_000;

/** The node understood the request, and answered with an error. */
export class Refusal extends Failure {
  readonly reason: string;
  readonly code: unknown;
  /** What a contract reverted with. */
  readonly data: Hex | undefined;

  constructor(message: string, error: unknown) {
    const { code, data, message: reason } = fieldsOf(error);
    super(`${message}: ${String(reason ?? JSON.stringify(error))}`);
    this.reason = String(reason);
    this.code = code;
    this.data = [data, fieldsOf(data)["data"]].find(isHex);
  }
}

/** Each test of an answer's shape throws this, and `Rpc.ask` says whose answer it was. */
class Malformed extends Error {}

export const isHex = (value: unknown): value is Hex => typeof value === "string" && /^0x[\da-fA-F]*$/.test(value);

export const fieldsOf = (value: unknown): Record<string, unknown> =>
  typeof value === "object" && value !== null ? { ...value } : {};

export function hexIn(value: unknown): Hex {
  if (isHex(value)) return value;
  throw new Malformed();
}

export function quantityIn(value: unknown): bigint {
  if (isHex(value) && value !== "0x") return BigInt(value);
  throw new Malformed();
}

export const countIn = (value: unknown): number => Number(quantityIn(value));

export function listIn(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw new Malformed();
}

export const quantity = (value: number | bigint): Hex => `0x${value.toString(16)}`;

export function jsonIn(body: Buffer): Record<string, unknown> {
  try {
    return fieldsOf(JSON.parse(body.toString()));
  } catch {
    return {};
  }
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

  async ask<T>(method: string, params: unknown[], read: (result: unknown) => T, timeout = TIMEOUT): Promise<T> {
    const { url } = this.#endpoint;
    const { status, body } = await this.#http.send({
      method: "POST",
      url,
      shownUrl: url.origin,
      headers: new Map([["content-type", "application/json"]]),
      body: Buffer.from(JSON.stringify({ jsonrpc: "2.0", id: ++this.#lastId, method, params })),
      timeout,
      verifyTls: true,
      signal: this.#signal,
    });
    const { result, error } = jsonIn(body);
    if (error) throw new Refusal(`${this.title} refused ${method}`, this.#withoutPath(error));
    if (status >= 300) throw new Failure(`${this.title} answered ${method} with the status ${status}`);
    try {
      if (result !== undefined) return read(result);
    } catch (fault) {
      if (!(fault instanceof Malformed)) throw fault;
    }
    throw new Failure(`${this.title} gave an answer to ${method} that makes no sense`);
  }

  /** A provider may quote the key that it was called with. */
  #withoutPath(error: unknown): unknown {
    const { pathname, searchParams } = this.#endpoint.url;
    const keys = [...pathname.split("/"), ...searchParams.values()].filter((part) => /^[\w-]{16,}$/.test(part));
    return JSON.parse(JSON.stringify(error), (_, value: unknown) =>
      typeof value === "string" ? keys.reduce((text, key) => text.replaceAll(key, "***"), value) : value,
    );
  }
}
