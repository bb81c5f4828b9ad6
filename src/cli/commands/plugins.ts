import { Command } from "commander";
import { examples, integrationsOption, type LoadFlags } from "../options.ts";

const PATH = ["[path]", "a workflow, or a folder of them", "."] as const;

export function pluginsCommand(): Command {
  const plugins = new Command("plugins")
    .description("install JavaScript plugins, and record what they offer")
    .addHelpText("after", examples("wflow plugins install", "wflow plugins manifest payouts.yaml"));
  plugins
    .command("install")
    .description("fetch the plugins that workflows list as github.com/user/repo, and pin them in wflow.lock")
    .argument(...PATH)
    .option("--update", "move each to the newest commit of its ref")
    .addHelpText("after", examples("wflow plugins install", "wflow plugins install payouts.yaml --update"))
    .action(async (target: string, flags: { update?: boolean }) =>
      (await import("../plugins/install.ts")).install(target, flags),
    );
  plugins
    .command("manifest")
    .description("import the plugins that workflows use, and write the manifests that `check` reads")
    .argument(...PATH)
    .addOption(integrationsOption())
    .addHelpText("after", examples("wflow plugins manifest payouts.yaml"))
    .action(async (target: string, flags: LoadFlags) =>
      (await import("../plugins/manifests.ts")).writeManifests(target, flags),
    );
  plugins
    .command("host", { hidden: true })
    .argument("[entry]")
    .action(async (entry?: string) => {
      const child = await import("../../host/plugins/child.ts");
      return entry === undefined ? child.servePlugin() : child.describePlugin(entry);
    });
  return plugins;
}
