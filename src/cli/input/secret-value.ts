import { Writable } from "node:stream";
import { detectEncoding } from "../../source/encoding.ts";
import { Failure, reasonOf } from "../../source/errors.ts";
import { formatBytes, MEBIBYTE } from "../../source/limits.ts";
import { standardError, tell } from "../streams.ts";

const MAX_SECRET_BYTES = MEBIBYTE;

/** How long after a line end more may arrive and still be part of one paste. */
const PASTE_PAUSE = 50;

/** From a pipe or a file, less a last line end; or typed at a terminal. Undefined when the user backs out. */
export const readSecretValue = (prompt: string): Promise<string | undefined> =>
  process.stdin.isTTY ? askWithoutEcho(prompt) : readPiped();

async function readPiped(): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > MAX_SECRET_BYTES) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw new Failure(`cannot read standard input: ${reasonOf(error)}`);
  }
  if (size > MAX_SECRET_BYTES)
    throw new Failure(`the value is larger than the limit of ${formatBytes(MAX_SECRET_BYTES)}`);
  const bytes = Buffer.concat(chunks);
  const encoding = detectEncoding(bytes);
  const text = encoding.decode(bytes.subarray(encoding.mark.length));
  if (text !== undefined) return text.replace(/\r?\n$/, "");
  throw new Failure(`the value is not valid ${encoding.name}`, { hint: "pipe it through `base64` first" });
}

/** Pasted lines are all taken, as otherwise the shell would show and run those after the first. */
async function askWithoutEcho(prompt: string): Promise<string | undefined> {
  const { createInterface } = process.getBuiltinModule("node:readline");
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0 });
  standardError().write(prompt);
  const { promise, resolve } = Promise.withResolvers<string | undefined>();
  const lines: string[] = [];
  let pause: NodeJS.Timeout | undefined;
  const entered = (): string | undefined =>
    lines.length === 0 ? undefined : [...lines, ...(terminal.line ? [terminal.line] : [])].join("\n");
  terminal.on("SIGINT", () => resolve(undefined));
  terminal.on("close", () => resolve(entered()));
  terminal.on("line", (line) => {
    lines.push(line);
    clearTimeout(pause);
    pause = setTimeout(() => resolve(entered()), PASTE_PAUSE);
  });
  const value = await promise;
  terminal.close();
  tell("");
  return value;
}
