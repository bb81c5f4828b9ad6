import { Worker } from "../../serve/worker.ts";
import { Failure } from "../../source/errors.ts";
import type { WorkerFlags } from "./flags.ts";
import { runService } from "./service.ts";

export const work = (flags: WorkerFlags): Promise<void> =>
  runService(flags, ({ host, log, queue }) => {
    if (!queue) {
      throw new Failure("a worker needs a queue to take runs from", {
        hint: "give it and `wflow serve` the same --queue redis://HOST, or set WFLOW_QUEUE",
      });
    }
    const worker = new Worker(queue, host, log, flags);
    log.write({ level: "info", event: "ready", message: `taking runs from ${queue.name}` });
    return worker;
  });
