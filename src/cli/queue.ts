import path from "node:path";
import { type Command, Option } from "commander";
import { openQueue, openStore } from "../store/open.ts";
import type { Queue } from "../store/queue.ts";
import { parseRedisAddress } from "../store/redis/address.ts";
import type { Store } from "../store/store.ts";
import { watchForInterruption } from "./lifetime.ts";
import { existingFolder } from "./options.ts";

const VARIABLE = "WFLOW_QUEUE";

export interface QueueFlags {
  readonly queue?: string | undefined;
}

/** It has no parser, as Commander would quote a bad URL with its password. */
export const queueOption = (help: string): Option => new Option("--queue <url>", `${help} (default: ${VARIABLE})`);

export const ownIntegrationsOption = (): Option =>
  new Option(
    "--integrations <dir>",
    "this machine's Python files and plugins (default: where the run's workflow had them)",
  ).argParser((folder) => path.resolve(existingFolder(folder)));

/** Gives the option to a command, to stand before or after any of its subcommands. */
export function takingQueue(command: Command): Command {
  const showInHelp = (each: Command): void =>
    each.configureHelp({ showGlobalOptions: true }).commands.forEach(showInHelp);
  command.commands.forEach(showInHelp);
  return command.addOption(queueOption("use the state in this Redis, in place of WFLOW_HOME"));
}

/** Undefined when neither the option nor the variable names one. `lease` is in seconds. */
export async function queueOf({ queue }: QueueFlags, lease?: number): Promise<Queue | undefined> {
  const inherited = process.env[VARIABLE];
  // A step could print it.
  if (inherited?.includes("@")) delete process.env[VARIABLE];
  if (queue !== undefined) return openQueue(parseRedisAddress(queue, "--queue"), lease);
  return inherited ? openQueue(parseRedisAddress(inherited, VARIABLE), lease) : undefined;
}

/** Lends the store that a subcommand of `takingQueue` is about. */
export async function withStore(
  command: Command,
  work: (store: Store, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const queue = await queueOf(command.optsWithGlobals<QueueFlags>());
  const store = queue?.store ?? openStore();
  try {
    await work(store, watchForInterruption().signal);
  } finally {
    await (queue ?? store).close();
  }
}
