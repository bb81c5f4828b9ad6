import os from "node:os";
import { Readable } from "node:stream";
import type { Launcher } from "../launcher.ts";
import { Helper } from "./helper.ts";
import type { Briefing } from "./helping.ts";
import { runAhead, type Stretch } from "./run-ahead.ts";

/** Some of the input, and what it prints if it has been run already. */
export interface Piece {
  readonly bytes: Buffer;
  readonly done?: { readonly lines: number; readonly output: string };
}

/** Each helper costs about 70 MB, so more are used only when they are asked for. */
const USUAL_PROCESSES = 2;
const CHUNKS_AHEAD_PER_PROCESS = 3;
/** Chunks come this full only while input is waiting, and a few of them show that helpers will earn their start. */
const FULL_CHUNK = 32 * 1024;
const FULL_CHUNKS_BEFORE_HELP = 8;
const LINE_END = 0x0a;

/** Shares the lines of a long, pure stream between this process and helpers. Gives each chunk's pieces, in order. */
export async function* withHelp(
  chunks: AsyncIterable<Buffer>,
  launcher: Launcher,
  briefing: Briefing,
): AsyncGenerator<Piece[]> {
  const processes = Math.min(os.availableParallelism(), briefing.flags.concurrency ?? USUAL_PROCESSES);
  const helpers: Helper[] = [];
  let fullChunks = 0;

  async function share(chunk: Buffer): Promise<Piece[]> {
    const isFull = chunk.length >= FULL_CHUNK;
    if (isFull && ++fullChunks === FULL_CHUNKS_BEFORE_HELP)
      while (helpers.length < processes - 1) helpers.push(new Helper(briefing));
    if (!isFull || helpers.length === 0) return [{ bytes: chunk }];
    // The first line may have begun in the chunk before, and the last may go on in the next.
    const start = chunk.indexOf(LINE_END) + 1;
    const lines = chunk.subarray(start, chunk.lastIndexOf(LINE_END) + 1);
    const helper = helpers.find(({ hasRoom }) => hasRoom);
    return piecesOf(chunk, start, await (helper ? helper.run(lines) : runAhead(launcher, lines)));
  }

  function dismiss(): void {
    for (const helper of helpers) helper.stop();
  }

  launcher.cancellation.signal.addEventListener("abort", dismiss);
  const concurrency = processes * CHUNKS_AHEAD_PER_PROCESS;
  try {
    yield* Readable.from(chunks, { highWaterMark: 1 }).map(share, { concurrency, highWaterMark: 0 });
  } finally {
    dismiss();
    // In a container there may be nobody else to reap them.
    await Promise.all(helpers.map(({ ended }) => ended));
  }
}

function piecesOf(chunk: Buffer, start: number, stretches: readonly Stretch[]): Piece[] {
  const pieces: Piece[] = [{ bytes: chunk.subarray(0, start) }];
  let end = start;
  for (const { lines, output } of stretches) {
    const from = end;
    for (let line = 0; line < lines; line++) end = chunk.indexOf(LINE_END, end) + 1;
    const bytes = chunk.subarray(from, end);
    pieces.push(output === undefined ? { bytes } : { bytes, done: { lines, output } });
  }
  return [...pieces, { bytes: chunk.subarray(end) }];
}
