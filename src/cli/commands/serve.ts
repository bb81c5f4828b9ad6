import { Command } from "commander";
import { examples } from "../options.ts";
import { type ServeFlags, withServeFlags } from "../serve/flags.ts";

export const serveCommand = (): Command =>
  withServeFlags(new Command("serve"))
    .alias("daemon")
    .description("arm every trigger of some workflows, and run them as they fire")
    .argument("[paths...]", "files and folders (default: the library)")
    .addHelpText(
      "after",
      examples(
        "wflow serve",
        "wflow serve flows/ --port 8080",
        "wflow serve flows/ --host 0.0.0.0 --trust-proxy 10.0.0.0/8 --log-format json --metrics",
      ),
    )
    .action(async (paths: string[], flags: ServeFlags) => (await import("../serve/serve.ts")).serve(paths, flags));
