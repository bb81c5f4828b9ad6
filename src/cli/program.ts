import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { Failure, messageOf } from "../source/errors.ts";
import { printableLine } from "../source/terminal-text.ts";
import { COMMANDS } from "./commands.ts";
import { helperCommand } from "./commands/run.ts";
import { EXIT, exit, setExitStatus, watchOutput } from "./lifetime.ts";
import { examples, fullNameOf } from "./options.ts";
import { describeFailure } from "./print/failure.ts";
import { tell } from "./streams.ts";

export function createProgram(): Command {
  const program = new Command("wflow").description(manifest.description).version(manifest.version);
  program.addHelpText(
    "after",
    examples("wflow new hello.kdl", "wflow run hello.kdl", "wflow test", "wflow run --help"),
  );
  program.configureHelp({ subcommandTerm: (command) => [command.name(), ...command.aliases()].join(", ") });
  for (const [heading, members] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const create of members) program.addCommand(create());
  }
  program.helpCommand(true);
  program.addCommand(helperCommand(), { hidden: true });
  const configure = (command: Command): void => {
    command.exitOverride().configureOutput({ outputError: (text) => reportMisuse(text, command) });
    command.commands.forEach(configure);
  };
  configure(program);
  return program;
}

export async function runProgram(program: Command, args: readonly string[]): Promise<never> {
  process.on("uncaughtException", (error) => {
    report(error);
    process.exit();
  });
  watchOutput();
  await program.parseAsync(args, { from: "user" }).catch(report);
  return exit();
}

/** Commander's own complaint, in the form of ours. Its second line suggests a near name. */
function reportMisuse(text: string, command: Command): void {
  const [message = "", near] = text
    .trim()
    .replace(/^error: /, "")
    .split(/\n\((Did you mean .*)\)$/);
  tell(describeFailure({ message, hint: near ?? `\`${fullNameOf(command)} --help\` shows its usage` }));
}

function report(error: unknown): void {
  if (error instanceof CommanderError) return setExitStatus(error.exitCode);
  setExitStatus(EXIT.nothingRan);
  if (error instanceof Failure) return tell(describeFailure(error));
  if (error instanceof Error && "syscall" in error && error.syscall === "uv_cwd")
    return tell(describeFailure({ message: "the working folder no longer exists", hint: "`cd` to one that does" }));
  tell(`wflow: internal error: ${printableLine(messageOf(error))}\nThis is a bug in wflow. WFLOW_DEBUG=1 shows where.`);
  if (process.env["WFLOW_DEBUG"] && error instanceof Error) tell(error.stack ?? "");
}
