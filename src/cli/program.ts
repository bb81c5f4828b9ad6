import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { Failure, messageOf } from "../source/errors.ts";
import { printableLine } from "../source/terminal-text.ts";
import { COMMANDS } from "./commands.ts";
import { helperCommand } from "./commands/run.ts";
import { EXIT, exit, setExitStatus, watchOutput } from "./lifetime.ts";
import { examples } from "./options.ts";
import { describeFailure } from "./print/failure.ts";
import { tell } from "./streams.ts";

export function createProgram(): Command {
  const program = new Command("wflow").description(manifest.description).version(manifest.version);
  program.addHelpText(
    "after",
    examples("wflow new hello.kdl", "wflow run hello.kdl", "wflow test", "wflow run --help"),
  );
  for (const create of COMMANDS) program.addCommand(create());
  program.addCommand(helperCommand(), { hidden: true });
  const configure = (command: Command): void => {
    command.exitOverride().showHelpAfterError("(add --help for usage)");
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

function report(error: unknown): void {
  if (error instanceof CommanderError) return setExitStatus(error.exitCode);
  setExitStatus(EXIT.nothingRan);
  if (error instanceof Failure) return tell(describeFailure(error));
  tell(`wflow: internal error: ${printableLine(messageOf(error))}\nThis is a bug in wflow. WFLOW_DEBUG=1 shows where.`);
  if (process.env["WFLOW_DEBUG"] && error instanceof Error) tell(error.stack ?? "");
}
