import type { PayloadSplitter, PayloadText } from "../../source/payload-splitter.ts";
import { OutputFile } from "../output-file.ts";

/** Keeps failed lines as they came, so that the file can be piped in again. */
export class Rejects {
  readonly #file: OutputFile;
  readonly #splitter: PayloadSplitter;
  #last: Buffer | undefined;

  constructor(path: string, workflow: string, splitter: PayloadSplitter) {
    this.#file = new OutputFile(path, [0, workflow]);
    this.#splitter = splitter;
  }

  keep(payload: PayloadText): void {
    const { mark, newline } = this.#splitter.encoding;
    // UTF-16 is known only by its mark.
    if (!this.#last && newline.length > 1) this.#file.write(mark);
    // Out of order, the input's unended last line may be followed by another.
    if (payload.kind !== "more" && this.#last?.subarray(-newline.length).equals(newline) === false)
      this.#file.write(newline);
    const bytes = this.#splitter.bytesOf(payload);
    this.#file.write(bytes);
    if (bytes.length > 0) this.#last = bytes;
  }
}
