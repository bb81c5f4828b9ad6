import { Argument, Command } from "commander";
import { examples } from "../options.ts";
import { print } from "../streams.ts";

const SHELLS = ["bash", "zsh", "fish"] as const;

export const completionsCommand = (): Command =>
  new Command("completions")
    .description("print a shell's script for completing commands, options and workflow ids")
    .addArgument(new Argument("<shell>", "whose script").choices(SHELLS))
    .addHelpText(
      "after",
      examples(
        "wflow completions bash > ~/.local/share/bash-completion/completions/wflow",
        "source <(wflow completions zsh)",
        "wflow completions fish > ~/.config/fish/completions/wflow.fish",
      ),
    )
    .action(async (shell: (typeof SHELLS)[number], _flags: unknown, command: Command) => {
      const { scriptFor } = await import("../completions/scripts.ts");
      print(scriptFor(shell, command.parent ?? command));
    });
