import { spawnSync } from "node:child_process";
import { CHANNEL, environmentWithoutSecrets, resultIn } from "../../model/host/worker.ts";
import type { FoundPlugin } from "../../model/plugin.ts";
import { codeOf, Failure, reasonOf } from "../../source/errors.ts";
import { MAX_FILE_BYTES } from "../../source/limits.ts";
import { argumentsToRun } from "../../source/self.ts";
import { formatDuration } from "../../source/wording.ts";
import { type Dict, isDict } from "../../value/dict.ts";
import { readJson } from "../../value/json-read.ts";

const TIME_TO_IMPORT = 30_000;

/** The arguments that start this program again to hold a plugin. With an entry file after them, it describes that. */
export const childArguments = (): string[] => argumentsToRun("plugins", "host");

/** Imports a plugin in a process of its own, and gives its default export less its functions. */
export function importPlugin({ entry }: FoundPlugin): Dict {
  const { output, error } = spawnSync(process.execPath, [...childArguments(), entry], {
    env: environmentWithoutSecrets(),
    stdio: ["ignore", "ignore", "ignore", "pipe"],
    timeout: TIME_TO_IMPORT,
    killSignal: "SIGKILL",
    maxBuffer: MAX_FILE_BYTES,
  });
  if (codeOf(error) === "ETIMEDOUT") throw new Failure(`importing it took over ${formatDuration(TIME_TO_IMPORT)}`);
  const reply = error ? undefined : output[CHANNEL]?.toString();
  if (!reply) throw new Failure(error ? reasonOf(error) : "its process ended while it was being imported");
  const module = readJson(readPluginReply(reply) ?? "null");
  if (isDict(module)) return module;
  throw new Failure("it has no default export with `name` and `actions`");
}

/** The result as JSON text; undefined when the plugin returned nothing. */
export function readPluginReply(reply: string, retire?: () => void): string | undefined {
  const result = resultIn(reply);
  if (result !== undefined) return result;
  const { error, spent } = JSON.parse(reply) as { error?: string; spent?: boolean };
  if (spent) retire?.();
  if (error === undefined) return undefined;
  throw new Failure(error);
}
