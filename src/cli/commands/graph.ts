import { Command, Option } from "commander";
import { examples, type LoadFlags, withLoadFlags } from "../options.ts";

const FORMATS = ["mermaid", "dot", "text"] as const;

export interface GraphFlags extends LoadFlags {
  readonly format?: (typeof FORMATS)[number];
  readonly run?: string;
}

export const graphCommand = (): Command =>
  withLoadFlags(new Command("graph"))
    .description("draw a workflow's steps, conditions and scopes")
    .argument("[target]", "a workflow's path, or its id in the library")
    .addOption(new Option("--format <format>", "how to draw (default: mermaid; on a terminal, text)").choices(FORMATS))
    .option("--run <run>", "draw a stored run, with each step coloured by its outcome")
    .addHelpText(
      "after",
      examples(
        "wflow graph triage.yaml > triage.mmd",
        "wflow graph triage.yaml --format dot | dot -Tsvg > triage.svg",
        "wflow graph --run 019b3fa2-6c1e-7000-8d52-4be07a91c3f6",
      ),
    )
    .action(async (target: string | undefined, flags: GraphFlags, command: Command) =>
      (await import("../graph/graph.ts")).graph(target, flags, command),
    );
