import { MEBIBYTE } from "../../source/limits.ts";
import type { Request } from "../http/request.ts";
import { Overloaded } from "../published.ts";

const ROOM = 256 * MEBIBYTE;

/** Reads bodies, and bounds the memory of all that are arriving at once. */
export class Intake {
  readonly #maxBody: number;
  #room: number;

  constructor(maxBody: number, room = Math.max(ROOM, maxBody)) {
    this.#maxBody = maxBody;
    this.#room = room;
  }

  async read(request: Request): Promise<Buffer> {
    let taken = 0;
    try {
      return await request.body(this.#maxBody, (bytes) => {
        if (bytes > this.#room) throw new Overloaded("too many large requests are arriving at once");
        this.#room -= bytes;
        taken += bytes;
      });
    } finally {
      this.#room += taken;
    }
  }
}
