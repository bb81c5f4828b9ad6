import { once } from "node:events";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { codeOf, Failure, reasonOf } from "../../source/errors.ts";
import type { Answer } from "./answer.ts";
import { originOf, Request } from "./request.ts";

export interface ListenOptions {
  readonly host: string;
  readonly port: number;
  /** Milliseconds in which a request must arrive whole, and for which a caller may leave its answer unread. */
  readonly requestTimeout: number;
}

const HEADERS_TIMEOUT = 10_000;
/** Longer than the minute for which load balancers reuse a connection. */
const KEEP_ALIVE = 75_000;
/** Closing on a caller that is still sending would reset the connection, and lose it our refusal. */
const LINGER = 2000;
/** Smaller answers fit the socket's buffer, so a caller that does not read them holds nothing of ours. */
const LARGE_ANSWER = 16_384;

const REASONS: Readonly<Record<string, readonly [reason: string, hint: string]>> = {
  EADDRINUSE: ["the port is taken", "choose another with --port; 0 takes a free one"],
  EACCES: ["permission denied", "choose a port above 1023 with --port"],
  EADDRNOTAVAIL: ["this machine has no such address", "give --host one that it has, or 0.0.0.0 for all"],
};

/** The socket side of the server: it takes requests, sends answers, and lets no slow caller hold on. */
export class Listener {
  readonly #options: ListenOptions;
  readonly #answer: (request: Request) => Promise<Answer>;
  readonly #server: Server;
  #unanswered = 0;
  #closed: Promise<unknown> | undefined;

  /** `answer` never rejects. */
  constructor(options: ListenOptions, answer: (request: Request) => Promise<Answer>) {
    this.#options = options;
    this.#answer = answer;
    const take = (message: IncomingMessage, response: ServerResponse): void => void this.#take(message, response);
    this.#server = process.getBuiltinModule("node:http").createServer(
      {
        requestTimeout: options.requestTimeout,
        headersTimeout: Math.min(HEADERS_TIMEOUT, options.requestTimeout),
        keepAliveTimeout: KEEP_ALIVE,
        connectionsCheckingInterval: 1000,
      },
      take,
    );
    // Node would drop the headers past a count in silence, and the last may be a proxy's. Their size is still limited.
    this.#server.maxHeadersCount = 0;
    // A caller that asks before it sends is told to go on only when a route wants its body.
    this.#server.on("checkContinue", take);
    // Failing to accept one connection, as when descriptors run out, must not end the server.
    this.#server.on("error", () => {});
  }

  /** Does nothing when it is already listening. */
  async listen(): Promise<{ port: number; url: string }> {
    const { host, port } = this.#options;
    try {
      if (!this.#server.listening) await once(this.#server.listen({ host, port, backlog: 4096 }), "listening");
    } catch (error) {
      const [reason, hint] = REASONS[codeOf(error) ?? ""] ?? [reasonOf(error)];
      throw new Failure(`cannot listen on ${originOf(host, port)}: ${reason}`, { hint });
    }
    const bound = this.#server.address() as AddressInfo;
    return { port: bound.port, url: originOf(bound.address, bound.port) };
  }

  /** Takes no more connections, and ends each that is open after its present request. */
  stopListening(): void {
    this.#closed ??= new Promise((resolve) => this.#server.close(resolve));
  }

  /** Gives the last answers a moment to leave. */
  async close(): Promise<void> {
    this.stopListening();
    const timer = setTimeout(() => this.#server.closeAllConnections(), this.#unanswered > 0 ? LINGER : 100);
    await this.#closed;
    clearTimeout(timer);
  }

  async #take(message: IncomingMessage, response: ServerResponse): Promise<void> {
    this.#unanswered++;
    const { status, body, headers } = await this.#answer(new Request(message, response));
    this.#unanswered--;
    const length = Buffer.byteLength(body);
    const own = length > 0 ? { "content-type": "application/json", "content-length": length } : { "content-length": 0 };
    if (this.#closed) response.shouldKeepAlive = false;
    if (length > LARGE_ANSWER) response.setTimeout(this.#options.requestTimeout);
    response.writeHead(status, headers ? { ...own, ...headers } : own);
    if (message.complete) return void response.end(body);
    // The caller has its whole answer now. Ending may close the connection, so that waits for the rest of the body.
    response.write(body);
    const timer = setTimeout(() => message.socket.destroy(), LINGER);
    message.resume().once("end", () => response.end());
    response.once("close", () => clearTimeout(timer));
  }
}
