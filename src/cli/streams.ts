/** Standard output is data, and standard error is for people. Node opens each at its first use, which takes time. */

const opened = new Set<NodeJS.WriteStream>();
let outputErrorHandler: (error: unknown) => void = () => {};

function open(stream: NodeJS.WriteStream, onError: (error: unknown) => void): NodeJS.WriteStream {
  if (!opened.has(stream)) opened.add(stream.on("error", onError));
  return stream;
}

export const standardOutput = (): NodeJS.WriteStream => open(process.stdout, (error) => outputErrorHandler(error));

/** With standard error gone there is nobody to tell. */
export const standardError = (): NodeJS.WriteStream => open(process.stderr, () => {});

export function onOutputError(handler: (error: unknown) => void): void {
  outputErrorHandler = handler;
}

export function print(line: string): void {
  standardOutput().write(`${line}\n`);
}

export function tell(line: string): void {
  standardError().write(`${line}\n`);
}

/** Settles once all that was written so far has been taken, or refused. */
export async function flushStreams(): Promise<void> {
  for (const stream of opened) {
    if (stream.writableLength > 0 && !stream.errored) await new Promise((resolve) => stream.write("", resolve));
  }
  // A write that failed says so only on a later tick.
  await new Promise((resolve) => process.nextTick(resolve));
}
