import { Failure } from "../../../source/errors.ts";
import { Link } from "../link.ts";
import type { Box } from "./virtual-pointer.ts";

const MAGIC = "i3-ipc";
const HEADER_SIZE = MAGIC.length + 8;
const TYPE = { command: 0, subscribe: 2, tree: 4, inputs: 100 } as const;
const EVENT_BIT = 0x8000_0000;

export interface SwayNode {
  readonly id: number;
  readonly name: string | null;
  readonly focused: boolean;
  readonly rect: Box;
  /** Only windows have one. */
  readonly pid?: number;
  readonly app_id?: string | null;
  readonly window_properties?: { readonly class?: string };
  readonly nodes: readonly SwayNode[];
  readonly floating_nodes: readonly SwayNode[];
}

interface SwayEvent {
  readonly change: string;
  readonly binding?: { readonly command: string };
}

/** Sway's socket. Replies come in the order of the requests, with events between them. */
export class SwayIpc {
  readonly #link: Link;
  readonly #replies: ((json: string) => void)[] = [];
  #onEvent: (event: SwayEvent) => void = () => {};

  private constructor(link: Link) {
    this.#link = link;
    link.readMessages(
      HEADER_SIZE,
      (header) => HEADER_SIZE + header.readUInt32LE(MAGIC.length),
      (message) => {
        const json = message.toString("utf8", HEADER_SIZE);
        if (message.readUInt32LE(MAGIC.length + 4) >= EVENT_BIT) this.#onEvent(JSON.parse(json));
        else this.#replies.shift()?.(json);
      },
    );
  }

  static async open(): Promise<SwayIpc> {
    return new SwayIpc(await Link.open("Sway", { path: process.env["SWAYSOCK"] ?? "" }));
  }

  tree(): Promise<SwayNode> {
    return this.#ask(TYPE.tree);
  }

  inputs(): Promise<{ type: string }[]> {
    return this.#ask(TYPE.inputs);
  }

  async command(text: string): Promise<void> {
    const results = await this.#ask<{ success: boolean; error?: string }[]>(TYPE.command, text);
    const refusal = results.find(({ success }) => !success);
    if (refusal) throw new Failure(`Sway refused: ${refusal.error ?? text}`);
  }

  async subscribe(kinds: readonly string[], onEvent: (event: SwayEvent) => void): Promise<void> {
    this.#onEvent = onEvent;
    await this.#ask(TYPE.subscribe, JSON.stringify(kinds));
  }

  close(): void {
    this.#link.close();
  }

  async #ask<Reply>(type: number, payload = ""): Promise<Reply> {
    const body = Buffer.from(payload);
    const sizeAndType = Buffer.from(Uint32Array.of(body.length, type).buffer);
    const json = await this.#link.wait<string>((resolve) => {
      this.#replies.push(resolve);
      this.#link.socket.write(Buffer.concat([Buffer.from(MAGIC), sizeAndType, body]));
    });
    return JSON.parse(json);
  }
}
