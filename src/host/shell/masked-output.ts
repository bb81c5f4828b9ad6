import { SECRET_VARIABLE_PREFIX } from "../../model/host/secrets.ts";
import type { ShellExit, ShellRequest, Sink } from "../../model/host/shell.ts";

/**
 * A command that has a secret in its environment may print it, so what it prints passes through the masker. Any other
 * keeps our own streams, and with them the terminal.
 */
export async function withMaskedOutput(
  request: ShellRequest,
  run: (request: ShellRequest) => Promise<ShellExit>,
): Promise<ShellExit> {
  const { masker, signal } = request;
  const secrets = Object.keys(process.env).filter((name) => name.startsWith(SECRET_VARIABLE_PREFIX));
  if (secrets.length === 0) return run(request);
  for (const name of secrets) masker.add(process.env[name] ?? "");

  const stdout = { sink: request.stdout ?? sinkInto(process.stdout, signal), stream: masker.stream() };
  const stderr = { sink: request.stderr ?? sinkInto(process.stderr, signal), stream: masker.stream() };
  const exit = await run({
    ...request,
    stdout: (chunk) => stdout.sink(stdout.stream.write(chunk)),
    stderr: (chunk) => stderr.sink(stderr.stream.write(chunk)),
  });
  // Not for a command that we stopped: what is held back then may be a secret that we cut short.
  for (const { sink, stream } of [stdout, stderr]) await sink(stream.end());
  return exit;
}

/** Goes at the reader's pace, until `signal` aborts. */
function sinkInto(stream: NodeJS.WriteStream, signal: AbortSignal): Sink {
  if (stream.listenerCount("error") === 0) stream.on("error", () => {});
  return async (chunk) => {
    if (chunk.length === 0 || signal.aborted) return;
    const { promise, resolve } = Promise.withResolvers<unknown>();
    signal.addEventListener("abort", resolve);
    stream.write(chunk, resolve);
    await promise;
    signal.removeEventListener("abort", resolve);
  };
}
