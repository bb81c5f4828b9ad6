import type { IncomingMessage, ServerResponse } from "node:http";
import { type AddressRange, isInRanges, parseAddress } from "../../model/address-range.ts";
import type { Awaitable } from "../../model/awaitable.ts";
import { formatBytes } from "../../source/limits.ts";
import { Refusal } from "./answer.ts";

const FLAG_WORDS = new Map([
  ...["true", "1", "yes", "on"].map((word) => [word, true] as const),
  ...["false", "0", "no", "off"].map((word) => [word, false] as const),
]);

const plainAddress = (text: string): string => text.trim().replace(/^::ffff:(?=\d+\.)/i, "");

const tooLarge = (limit: number): Refusal =>
  new Refusal(413, `The body is larger than the limit of ${formatBytes(limit)}`);

/** One request, of which each part is worked out only when a route asks for it. */
export class Request {
  readonly method: string;
  /** The parts of the path between its slashes, still percent-encoded. */
  readonly segments: readonly string[];
  readonly #message: IncomingMessage;
  readonly #response: ServerResponse;
  readonly #query: URLSearchParams | undefined;

  constructor(message: IncomingMessage, response: ServerResponse) {
    const { url: target = "", method = "" } = message;
    // A proxy may pass on the absolute form.
    const url = target.startsWith("/") ? target : target.replace(/^https?:\/\/[^/]*/i, "");
    const mark = url.indexOf("?");
    this.method = method;
    this.segments = url.slice(1, mark < 0 ? undefined : mark).split("/");
    this.#query = mark < 0 ? undefined : new URLSearchParams(url.slice(mark));
    this.#message = message;
    this.#response = response;
  }

  header(name: string): string | undefined {
    return this.#message.headers[name]?.toString();
  }

  /** Names are in lower case, and the values of a repeated one are joined. */
  headers(): [name: string, value: string][] {
    return Object.entries(this.#message.headersDistinct).map(([name, values = []]) => [name, values.join(", ")]);
  }

  parameter(name: string): string | undefined {
    return this.#query?.getAll(name).at(-1);
  }

  flag(name: string): boolean {
    const value = FLAG_WORDS.get(this.parameter(name)?.toLowerCase() ?? "false");
    if (value === undefined) throw new Refusal(422, `The query's \`${name}\` must be true or false`);
    return value;
  }

  /** The name by which the caller reached us. */
  get origin(): string {
    const { localAddress = "", localPort = 80 } = this.#message.socket;
    const host = this.header("host");
    return host ? `http://${host}` : originOf(localAddress, localPort);
  }

  /** The peer or, behind trusted proxies, the last address in `X-Forwarded-For` that is not one of theirs. */
  clientAddress(proxies: readonly AddressRange[]): string {
    const forwarded = this.header("x-forwarded-for")?.split(",") ?? [];
    const hops = [...forwarded, this.#message.socket.remoteAddress ?? ""].map(plainAddress);
    return hops.findLast((hop) => !isInRanges(parseAddress(hop), proxies)) ?? hops[0] ?? "";
  }

  /** While it is still arriving, `admit` hears the size of each piece before it is kept, and may throw to refuse it. */
  body(maxBytes: number, admit: (bytes: number) => void): Awaitable<Buffer> {
    const message = this.#message;
    if (Number(message.headers["content-length"]) > maxBytes) throw tooLarge(maxBytes);
    if (!message.complete) return this.#arrivingBody(maxBytes, admit);
    // It counts even if the caller has since hung up.
    const whole: Buffer = message.read(message.readableLength) ?? Buffer.alloc(0);
    if (whole.length > maxBytes) throw tooLarge(maxBytes);
    return whole;
  }

  #arrivingBody(maxBytes: number, admit: (bytes: number) => void): Promise<Buffer> {
    const message = this.#message;
    return new Promise((resolve, reject) => {
      const cutShort = (): void => reject(new Refusal(400, "The body was cut short"));
      if (message.destroyed) return cutShort();
      if (message.headers.expect !== undefined) this.#response.writeContinue();
      const pieces: Buffer[] = [];
      let size = 0;
      const keep = (piece: Buffer): void => {
        try {
          if ((size += piece.length) > maxBytes) throw tooLarge(maxBytes);
          admit(piece.length);
          pieces.push(piece);
        } catch (error) {
          pieces.length = 0;
          message.off("data", keep);
          reject(error);
        }
      };
      message.on("data", keep).on("error", cutShort);
      message.on("end", () => resolve(Buffer.concat(pieces.splice(0))));
    });
  }
}

export const originOf = (address: string, port: number): string =>
  `http://${address.includes(":") ? `[${address}]` : address}:${port}`;
