import { spawn } from "node:child_process";
import type { Readable } from "node:stream";
import type { Sink } from "../../model/host/shell.ts";
import { drainPipes, OWN_GROUP } from "../processes.ts";

/** More than any pipe holds. Output that goes on past this after the shell's exit is a background program's. */
const MAX_BYTES_AFTER_EXIT = 8 * 1024 * 1024;

/** Feeds one of a child's streams to a sink, at the sink's pace. */
export class Relay {
  readonly #stream: Readable;
  #bytes = 0;
  #delivery: Promise<void> | undefined;

  constructor(stream: Readable, sink: Sink, onError: (error: unknown) => void) {
    this.#stream = stream;
    stream.on("error", onError).on("data", (chunk: Buffer) => {
      this.#bytes += chunk.length;
      try {
        const delivery = sink(chunk);
        if (!delivery) return;
        stream.pause();
        this.#delivery = delivery.catch(onError).then(() => void stream.resume());
      } catch (error) {
        onError(error);
      }
    });
  }

  /** Call once the shell has exited. Takes what it wrote, without waiting for programs that it left behind. */
  async finish(): Promise<void> {
    const limit = this.#bytes + MAX_BYTES_AFTER_EXIT;
    while (this.#isOpen && this.#bytes < limit) {
      const before = this.#bytes;
      await this.#delivery;
      await drainPipes();
      if (this.#bytes === before) break;
    }
    if (this.#isOpen) this.#handOver();
    this.#stream.destroy();
  }

  get #isOpen(): boolean {
    return !this.#stream.readableEnded && !this.#stream.destroyed;
  }

  /** A background program still holds the stream. With no reader, its next write would kill it. */
  #handOver(): void {
    const reader = spawn("cat", { stdio: [this.#stream, "ignore", "ignore"], ...OWN_GROUP });
    reader.on("error", () => {}).unref();
  }
}
