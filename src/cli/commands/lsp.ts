import { Command, Option } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { examples, type LoadFlags, loadOptionsOf, integrationsOption, allowOption } from "../options.ts";
import { standardOutput } from "../streams.ts";

export const lspCommand = (): Command =>
  new Command("lsp")
    .description("serve an editor: diagnostics, completion, hover, definitions and quick fixes")
    .option("--stdio", "speak over standard input and output, which is the default")
    .addOption(integrationsOption())
    .addOption(allowOption())
    // VS Code's client adds this, and the protocol's library reads it for itself.
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .addHelpText("after", examples("wflow lsp --stdio", "wflow lsp --allow unavailable-action"))
    .action(async (flags: LoadFlags) => {
      const { serveEditor } = await import("../../lsp/server.ts");
      await serveEditor(process.stdin, standardOutput(), loadOptionsOf(flags), manifest.version);
    });
