import { standardError, standardOutput } from "../streams.ts";

const MAX_BATCH = 64 * 1024;

/** Joins results into few writes. A line waits no longer than the work that is already at hand. */
export class BatchedOutput {
  readonly #signal: AbortSignal;
  #batch = "";

  /** Once `signal` aborts, nothing waits for the reader any more. */
  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  /** Whether a reader has fallen behind, so that no more input should be taken. */
  get isBackedUp(): boolean {
    return standardOutput().writableNeedDrain;
  }

  addLine(line: string): void {
    if (this.#batch === "") setImmediate(() => this.flush());
    this.#batch += `${line}\n`;
    if (this.#batch.length >= MAX_BATCH) this.flush();
  }

  async addBytes(bytes: Buffer): Promise<void> {
    this.flush();
    standardOutput().write(bytes);
    await this.drained();
  }

  flush(): void {
    if (this.#batch !== "") standardOutput().write(this.#batch);
    this.#batch = "";
  }

  async drained(): Promise<void> {
    for (const stream of [standardOutput(), standardError()]) {
      if (!stream.writableNeedDrain || this.#signal.aborted) continue;
      const { promise, resolve } = Promise.withResolvers<unknown>();
      this.#signal.addEventListener("abort", resolve);
      stream.write("", resolve);
      await promise;
      this.#signal.removeEventListener("abort", resolve);
    }
  }
}
