/** The arguments with which `process.execPath` runs a command of wflow's, as an executable or as a script. */
export function argumentsToRun(...command: string[]): string[] {
  if (process.getBuiltinModule("node:sea").isSea()) return command;
  return ["--disable-sigusr1", ...process.argv.slice(1, 2), ...command];
}
