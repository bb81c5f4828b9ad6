import { Command, Option } from "commander";
import { DIALECT_NAMES } from "../../loader/dialects.ts";
import { examples } from "../options.ts";

export const newCommand = (): Command =>
  new Command("new")
    .description("write a small working workflow and its test, to start from")
    .argument("<name>", "a path such as triage.yaml, or else an id for the library")
    .addOption(new Option("--dialect <name>", "by default tracecat for a .yaml file, else kdl").choices(DIALECT_NAMES))
    .addHelpText(
      "after",
      examples("wflow new backup", "wflow new triage.yaml", "wflow new top-up.yaml --dialect keyless"),
    )
    .action(async (name: string, { dialect }: { readonly dialect?: string }) =>
      (await import("../starters/create.ts")).createWorkflow(name, dialect),
    );
