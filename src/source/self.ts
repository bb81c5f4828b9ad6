/** The arguments with which `process.execPath` runs a command of wflow's, as an executable or as a script. */
export function argumentsToRun(...command: string[]): string[] {
  return process.getBuiltinModule("node:sea").isSea() ? command : [...process.argv.slice(1, 2), ...command];
}
