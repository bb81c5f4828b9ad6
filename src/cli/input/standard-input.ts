import fs from "node:fs";
import { Failure, reasonOf } from "../../source/errors.ts";

const CHUNK_BYTES = 64 * 1024;

export function inputIsPiped(): boolean {
  const input = fs.fstatSync(0);
  return input.isFIFO() || input.isFile() || input.isSocket();
}

/** Standard input as it comes. The signal ends it, even while it waits on an idle pipe. */
export async function* chunksOfInput(signal: AbortSignal): AsyncGenerator<Buffer> {
  try {
    if (fs.fstatSync(0).isFile()) return yield* chunksOfFile(signal);
    signal.addEventListener("abort", () => process.stdin.destroy());
    if (!signal.aborted) yield* process.stdin;
  } catch (error) {
    if (!signal.aborted) throw new Failure(`cannot read standard input: ${reasonOf(error)}`);
  }
}

/** A file never keeps its reader waiting, so a turn through Node's threads for each chunk would be all cost. */
async function* chunksOfFile(signal: AbortSignal): AsyncGenerator<Buffer> {
  while (!signal.aborted) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const length = fs.readSync(0, chunk);
    if (length === 0) return;
    yield chunk.subarray(0, length);
    await new Promise(setImmediate);
  }
}
