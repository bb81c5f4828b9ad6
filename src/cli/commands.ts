import type { Command } from "commander";
import { actionsCommand } from "./commands/actions.ts";
import { checkCommand } from "./commands/check.ts";
import { doctorCommand } from "./commands/doctor.ts";
import { evalCommand } from "./commands/eval.ts";
import { functionsCommand } from "./commands/functions.ts";
import { pluginsCommand } from "./commands/plugins.ts";
import { dryRunCommand, runCommand } from "./commands/run.ts";
import { runsCommand } from "./commands/runs.ts";
import { secretsCommand } from "./commands/secrets.ts";
import { serveCommand } from "./commands/serve.ts";
import { showCommand } from "./commands/show.ts";
import { webhookCommand } from "./commands/webhook.ts";

/** In the order of `wflow --help`. */
export const COMMANDS: readonly (() => Command)[] = [
  runCommand,
  checkCommand,
  dryRunCommand,
  evalCommand,
  showCommand,
  serveCommand,
  webhookCommand,
  runsCommand,
  secretsCommand,
  actionsCommand,
  functionsCommand,
  pluginsCommand,
  doctorCommand,
];
