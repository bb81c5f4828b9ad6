import { maxValueBytes, tooLarge } from "../../value/size.ts";

/** Gathers an answer, up to the size limit. A list of its chunks could take a hundred times as much, were they tiny. */
export class BodyBuffer {
  #room = Buffer.of();
  #size = 0;

  get bytes(): Buffer {
    return this.#room.subarray(0, this.#size);
  }

  /** Throws a `Failure` if so many more bytes would pass the limit. */
  expect(count: number): void {
    if (this.#size + count > maxValueBytes()) throw tooLarge("the answer");
  }

  add(chunk: Buffer): void {
    this.expect(chunk.length);
    const size = this.#size + chunk.length;
    if (size > this.#room.length) {
      const room = Buffer.allocUnsafe(Math.max(size, Math.min(2 * this.#room.length, maxValueBytes())));
      room.set(this.bytes);
      this.#room = room;
    }
    this.#room.set(chunk, this.#size);
    this.#size = size;
  }
}
