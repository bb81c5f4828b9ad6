import http from "node:http";
import { text } from "node:stream/consumers";
import { eventually, jsonLines, Sandbox, type Started, type StartOptions, WFLOW } from "../support/sandbox.ts";

export const RETURNS_ITS_PAYLOAD = `
actions:
  - {ref: keep, action: core.transform.reshape, args: {value: "\${{ TRIGGER }}"}}
returns: \${{ ACTIONS.keep.result }}
`;

/** A Tracecat workflow with a webhook. */
export const hook = (args = "", rest = RETURNS_ITS_PAYLOAD) =>
  `triggers: [{type: webhook, ref: inbound, args: {${args}}}]\n${rest}`;

export interface Sent {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Buffer;
}

/** `wflow serve` on a free loopback port, and a client for it. */
export class Served {
  readonly box: Sandbox;
  readonly process: Started;
  port = 0;

  private constructor(box: Sandbox, process: Started) {
    this.box = box;
    this.process = process;
  }

  /** Serves the folder `flows`. `before` is a shell command that sets the process up. */
  static async start(
    from: Sandbox | Record<string, string>,
    args: string[] = [],
    options: StartOptions & { before?: string } = {},
  ) {
    const box = from instanceof Sandbox ? from : new Sandbox(from);
    const file = box.path(`port-${crypto.randomUUID()}`);
    const command = [WFLOW, "serve", "flows", "--port", "0", "--port-file", file, ...args];
    const started = box.start("bash", ["-c", `${options.before ?? ":"}; exec "$@"`, "-", ...command], options);
    const served = new Served(box, started);
    await eventually(() => box.has(file) || started.child.exitCode !== null);
    if (!box.has(file)) throw new Error(`the server ended: ${(await started.ended).stderr}`);
    served.port = Number(box.read(file));
    return served;
  }

  get log(): string {
    return this.process.output.stderr;
  }

  async logs(words: string): Promise<void> {
    await eventually(() => this.log.includes(words));
  }

  async webhook(...args: string[]): Promise<string> {
    return (await this.box.wflow(["webhook", ...args])).stdout.trim();
  }

  url(id = "hook"): Promise<string> {
    return this.webhook("url", id);
  }

  async send(path: string, { method = "POST", headers, body }: Sent = {}) {
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      const length =
        body === undefined || headers?.["transfer-encoding"] ? {} : { "content-length": Buffer.byteLength(body) };
      const options = {
        host: "127.0.0.1",
        port: this.port,
        path,
        method,
        headers: { ...length, ...headers },
        agent: false,
      };
      http.request(options, resolve).on("error", reject).end(body);
    });
    const received = await text(response);
    const isJson = response.headers["content-type"] === "application/json";
    return {
      status: response.statusCode,
      headers: response.headers,
      text: received,
      json: isJson && JSON.parse(received),
    };
  }

  async status(path: string, sent?: Sent) {
    return (await this.send(path, sent)).status;
  }

  async runs() {
    return jsonLines((await this.box.wflow(["runs", "list", "--json"])).stdout);
  }

  stop(signal: NodeJS.Signals = "SIGTERM") {
    this.process.child.kill(signal);
    return this.process.ended;
  }
}
