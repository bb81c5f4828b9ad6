import { childArguments, readPluginReply } from "../../loader/plugins/import.ts";
import type { PluginCall, Plugins } from "../../model/host/plugins.ts";
import { Failure, reasonOf } from "../../source/errors.ts";
import { writeJson } from "../../value/json-write.ts";
import type { PlainDict } from "../../value/value.ts";
import { WorkerPools } from "../workers/pool.ts";
import { GREETING, INTERRUPTION, type PluginRequest } from "./protocol.ts";

/** Each plugin has its own processes, so that none sees another's secrets. */
export function createPlugins(): Plugins & { close(): Promise<void> } {
  const pools = new WorkerPools(() => ({
    noun: "the plugin",
    program: process.execPath,
    args: childArguments(),
    greeting: GREETING,
    interruption: INTERRUPTION,
    cannotStart: (error) => new Failure(`cannot start a process for the plugin: ${reasonOf(error)}`),
  }));

  async function send(call: PluginCall, kind: PluginRequest["kind"], facts: PlainDict): Promise<string | undefined> {
    const { entry, name, params, secrets, signal, masker, stderr = (chunk) => void process.stderr.write(chunk) } = call;
    const request = writeJson({ entry, kind, name, params, context: { secrets, ...facts } });
    const masked = masker.stream();
    const show = (chunk: Buffer): void => {
      if (chunk.length > 0) void stderr(chunk);
    };
    return pools.for(entry).call({ request, signal, output: (chunk) => show(masked.write(chunk)) }, (reply, retire) => {
      // Not for a call that we stopped: what is held back then may be a secret that we cut short.
      show(masked.end());
      return readPluginReply(reply, retire);
    });
  }

  return {
    run: (call, idempotencyKey) => send(call, "actions", { idempotencyKey }),
    poll: (call, cursor) => send(call, "events", { cursor }),
    close: () => pools.close(),
  };
}
