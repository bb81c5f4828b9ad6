import fs from "node:fs";
import v8 from "node:v8";
import { servedFiles } from "../../serve/served-files.ts";
import { Server, type ServerOptions } from "../../serve/server.ts";
import { Failure, reasonOf } from "../../source/errors.ts";
import { openStore } from "../../store/open.ts";
import { loadOptionsOf } from "../options.ts";
import { DEFAULT_HOST, DEFAULT_PORT, type ServeFlags } from "./flags.ts";
import { runService } from "./service.ts";

export const serve = (paths: readonly string[], flags: ServeFlags): Promise<void> =>
  runService(flags, ({ host, log, queue }) => {
    const store = queue?.store ?? openStore();
    const server = new Server(serverOptionsOf(paths, flags), { host, store, log }, queue);
    return {
      async work(signal) {
        const address = await server.start();
        const message = address ? `listening on ${address.url}` : "ready";
        log.write({ level: "info", event: "ready", message, fields: address });
        log.flush();
        if (address && flags.portFile !== undefined) writeWhole(flags.portFile, `${address.port}\n`);
        keepRequestsYoung();
        await server.followFiles(signal);
      },
      close: (drain) => server.close(drain).finally(() => store.close()),
      interruptRuns: () => server.interruptRuns(),
    };
  });

/** V8 takes what outlives its first, small collections for long-lived, and would then keep each request's garbage. */
function keepRequestsYoung(): void {
  v8.setFlagsFromString("--no-allocation-site-pretenuring");
}

function serverOptionsOf(paths: readonly string[], flags: ServeFlags): ServerOptions {
  return {
    files: servedFiles(paths),
    load: loadOptionsOf({ ...flags, loadPlugins: true }),
    host: flags.host ?? DEFAULT_HOST,
    port: flags.port ?? DEFAULT_PORT,
    alwaysListens: [flags.host, flags.port, flags.portFile, flags.metrics].some((flag) => flag !== undefined),
    requestTimeout: flags.requestTimeout * 1000,
    proxies: flags.trustProxy ?? [],
    maxBody: flags.maxBody,
    base: flags.base,
    threshold: wholeNumberIn("TRACECAT__RESULT_EXTERNALIZATION_THRESHOLD_BYTES") ?? 131_072,
    expiry: wholeNumberIn("TRACECAT__BLOB_STORAGE_PRESIGNED_URL_EXPIRY") ?? 10,
    concurrency: flags.concurrency,
    backlog: flags.backlog,
    metrics: flags.metrics ?? false,
  };
}

function wholeNumberIn(variable: string): number | undefined {
  const text = process.env[variable]?.trim();
  if (!text) return undefined;
  if (/^\d{1,12}$/.test(text)) return Number(text);
  throw new Failure(`${variable} must be a whole number, not \`${text}\``);
}

/** Whoever waits for the file never sees it half written. A device or a pipe is written to, not replaced. */
function writeWhole(file: string, text: string): void {
  try {
    if (fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() === false) return fs.writeFileSync(file, text);
    const draft = `${file}.${process.pid}.tmp`;
    fs.writeFileSync(draft, text);
    fs.renameSync(draft, file);
  } catch (error) {
    throw new Failure(`cannot write ${file}: ${reasonOf(error)}`);
  }
}
