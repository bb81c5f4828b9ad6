import { once } from "node:events";
import net from "node:net";
import { Failure, reasonOf } from "../../source/errors.ts";
import { NoDesktop } from "./backend.ts";

/** A connection to a display server or compositor, on which every wait ends when the connection does. */
export class Link {
  readonly socket: net.Socket;
  readonly #peer: string;
  readonly #waiting = new Set<(error: Failure) => void>();

  private constructor(peer: string, socket: net.Socket) {
    this.#peer = peer;
    this.socket = socket;
    // An error is followed by `close`.
    socket.on("error", () => {});
    socket.on("close", () => this.#waiting.forEach((reject) => reject(this.#lost())));
  }

  static async open(peer: string, address: net.NetConnectOpts): Promise<Link> {
    try {
      const socket = net.connect(address);
      await once(socket, "connect");
      return new Link(peer, socket);
    } catch (error) {
      throw new NoDesktop(`cannot reach ${peer}: ${reasonOf(error)}`, {
        hint: "`wflow doctor` shows which desktop the environment names",
      });
    }
  }

  assertOpen(): void {
    if (!this.socket.writable) throw this.#lost();
  }

  async wait<T>(start: (resolve: (value: T) => void, reject: (error: Failure) => void) => void): Promise<T> {
    this.assertOpen();
    const { promise, resolve, reject } = Promise.withResolvers<T>();
    this.#waiting.add(reject);
    start(resolve, reject);
    return promise.finally(() => this.#waiting.delete(reject));
  }

  /** Cuts what arrives into messages, each of which tells its whole size in a header. */
  readMessages(headerSize: number, sizeOf: (header: Buffer) => number, onMessage: (message: Buffer) => void): void {
    let pending = Buffer.of();
    this.socket.on("data", (chunk: Buffer) => {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length >= headerSize) {
        const size = Math.max(headerSize, sizeOf(pending));
        if (pending.length < size) return;
        onMessage(pending.subarray(0, size));
        pending = pending.subarray(size);
      }
    });
  }

  close(): void {
    this.socket.destroy();
  }

  #lost(): Failure {
    return new Failure(`the connection to ${this.#peer} was lost`);
  }
}
