import type { Command } from "commander";
import { checkCommand } from "./commands/check.ts";
import { evalCommand } from "./commands/eval.ts";
import { dryRunCommand, runCommand } from "./commands/run.ts";

/** In the order of `wflow --help`. */
export const COMMANDS: readonly (() => Command)[] = [runCommand, checkCommand, dryRunCommand, evalCommand];
