import { once } from "node:events";
import fs from "node:fs";
import type { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { CHANNEL, resultReply } from "../../model/host/worker.ts";
import { codeOf, Failure } from "../../source/errors.ts";
import { proxyNodesOwnClients } from "../http/proxies.ts";
import { GREETING, INTERRUPTION, type PluginRequest } from "./protocol.ts";

/** The other end of `plugins.ts`: this program, started again to hold a plugin. So a plugin needs no Node. */

const FUNCTION_OF = { actions: "run", events: "poll" } as const;

type Member = Partial<Record<"run" | "poll", (params: unknown, context: object) => unknown>>;
type Module = Partial<Record<PluginRequest["kind"], Record<string, Member | undefined>>>;

/** Writes the plugin's default export, less its functions. */
export async function describePlugin(entry: string): Promise<void> {
  const answer = (reply: string): never => {
    fs.writeFileSync(CHANNEL, reply);
    return process.exit();
  };
  takeOver((error) => answer(errorReply(error)));
  answer(await replyTo(async () => checked(await importDefault(entry))));
}

/** Answers calls until wflow closes the channel. */
export async function servePlugin(): Promise<void> {
  const channel = new (process.getBuiltinModule("node:net").Socket)({ fd: CHANNEL });
  let current: AbortController | undefined;
  const answer = (call: AbortController | undefined, reply: string): void => {
    if (!call || call !== current) return;
    current = undefined;
    process.stderr.write("", () => channel.write(`${reply}\n`));
  };
  takeOver((error) => (current ? answer(current, errorReply(error, true)) : process.exit(1)));
  channel.on("error", () => process.exit(1));
  onEachLine(channel, async (line) => {
    if (line === INTERRUPTION) return current?.abort(new Error("the step timed out or was cancelled"));
    const call = (current = new AbortController());
    answer(call, line === GREETING ? "{}" : await replyTo(() => perform(readRequest(line), call.signal)));
  });
  await once(channel, "end");
  process.exit();
}

/** `node:readline` would also end a line at U+2028, which JSON may hold as it is. */
function onEachLine(stream: Readable, hear: (line: string) => unknown): void {
  let unfinished = "";
  stream.setEncoding("utf8").on("data", (text: string) => {
    const pieces = text.split("\n");
    pieces[0] = unfinished + pieces[0];
    unfinished = pieces.pop() ?? "";
    for (const line of pieces) hear(line);
  });
}

function takeOver(onCrash: (error: unknown) => void): void {
  process.removeAllListeners("uncaughtException").on("uncaughtException", onCrash);
  // These would speak of how wflow loads the plugin, which its user cannot change.
  process.removeAllListeners("warning");
  // Through one pipe, what it prints keeps its order and can be masked as one stream.
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

let isProxied = false;

async function importDefault(entry: string): Promise<Module | undefined> {
  if (!isProxied) proxyNodesOwnClients();
  isProxied = true;
  // Code that comes from the start-up snapshot has no `import()`, but code compiled afterwards can.
  const vm = process.getBuiltinModule("node:vm");
  const importModuleDynamically = vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
  const load = vm.compileFunction("return import(url)", ["url"], { importModuleDynamically });
  // A server outlives edits to its plugins, and a module is cached by its URL.
  return (await load(`${pathToFileURL(entry).href}?changed=${fs.statSync(entry).mtimeMs}`)).default;
}

function checked(module: Module | undefined): Module | undefined {
  for (const kind of ["actions", "events"] as const) {
    for (const name of Object.keys(module?.[kind] ?? {})) functionOf(module, kind, name);
  }
  return module;
}

function functionOf(module: Module | undefined, kind: PluginRequest["kind"], name: string): Required<Member>["run"] {
  const member = module?.[kind]?.[name];
  const found = member?.[FUNCTION_OF[kind]];
  if (typeof found === "function") return found.bind(member);
  throw new Failure(`\`${kind}.${name}\` has no function \`${FUNCTION_OF[kind]}\``);
}

async function perform({ entry, kind, name, params, context }: PluginRequest, signal: AbortSignal): Promise<unknown> {
  const log = (text: unknown): void => void process.stderr.write(`${String(text)}\n`);
  return functionOf(await importDefault(entry), kind, name)(params, { ...context, signal, log });
}

function readRequest(line: string): PluginRequest {
  const keepDigits = (_key: string, value: unknown, { source = "" }: { source?: string } = {}): unknown =>
    typeof value === "number" && !Number.isSafeInteger(value) && /^-?\d+$/.test(source) ? BigInt(source) : value;
  return JSON.parse(line, /\d{16}/.test(line) ? keepDigits : undefined);
}

async function replyTo(work: () => Promise<unknown>): Promise<string> {
  try {
    const result = await work();
    // A promise that it left rejected then fails this call, and not the next.
    await nextTurn();
    const json: string | undefined = JSON.stringify(result, (_key, value: unknown) =>
      typeof value === "bigint" ? JSON.rawJSON(String(value)) : value,
    );
    return json === undefined ? "{}" : resultReply(json);
  } catch (error) {
    return errorReply(error);
  }
}

/** `spent` says that this process is no longer fit for use. */
function errorReply(error: unknown, spent = false): string {
  return JSON.stringify({ error: describeThrown(error) || "the plugin failed, and gave no message", spent });
}

/** A plugin may throw anything, and `fetch` says why it failed only in its error's cause. */
function describeThrown(thrown: unknown): string {
  if (typeof thrown !== "object" || thrown === null) return String(thrown);
  const { message, cause }: { message?: unknown; cause?: unknown } = thrown;
  if (typeof message !== "string") return "the plugin threw an object with no `message`";
  const why = cause instanceof Error ? cause.message || codeOf(cause) : undefined;
  return why && !message.includes(why) ? `${message}: ${why}` : message;
}
