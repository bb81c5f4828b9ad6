import { Command } from "commander";
import { examples } from "../options.ts";
import { withWorkerFlags, type WorkerFlags } from "../serve/flags.ts";

export const workerCommand = (): Command =>
  withWorkerFlags(new Command("worker"))
    .description("take runs from the queue that `wflow serve --queue` fills")
    .addHelpText(
      "after",
      examples(
        "wflow worker --queue redis://127.0.0.1:6379",
        "WFLOW_QUEUE=rediss://:PASSWORD@redis.example wflow worker --concurrency 200 --log-format json",
      ),
    )
    .action(async (flags: WorkerFlags) => (await import("../serve/work.ts")).work(flags));
