import type { Command } from "commander";
import { actionsCommand } from "./commands/actions.ts";
import { checkCommand } from "./commands/check.ts";
import { completionsCommand } from "./commands/completions.ts";
import { doctorCommand } from "./commands/doctor.ts";
import { evalCommand } from "./commands/eval.ts";
import { explainCommand } from "./commands/explain.ts";
import { functionsCommand } from "./commands/functions.ts";
import { graphCommand } from "./commands/graph.ts";
import { listCommand, pathCommand } from "./commands/library.ts";
import { licencesCommand } from "./commands/licences.ts";
import { lspCommand } from "./commands/lsp.ts";
import { newCommand } from "./commands/new.ts";
import { pluginsCommand } from "./commands/plugins.ts";
import { dryRunCommand, runCommand } from "./commands/run.ts";
import { runsCommand } from "./commands/runs.ts";
import { schemaCommand } from "./commands/schema.ts";
import { secretsCommand } from "./commands/secrets.ts";
import { serveCommand } from "./commands/serve.ts";
import { showCommand } from "./commands/show.ts";
import { testCommand } from "./commands/test.ts";
import { webhookCommand } from "./commands/webhook.ts";
import { workerCommand } from "./commands/worker.ts";
import { takingQueue } from "./queue.ts";

/** In the order of `wflow --help`. */
export const COMMANDS: readonly (() => Command)[] = [
  runCommand,
  checkCommand,
  dryRunCommand,
  testCommand,
  evalCommand,
  serveCommand,
  workerCommand,
  () => takingQueue(webhookCommand()),
  () => takingQueue(runsCommand()),
  secretsCommand,
  actionsCommand,
  functionsCommand,
  () => takingQueue(graphCommand()),
  schemaCommand,
  lspCommand,
  pluginsCommand,
  newCommand,
  listCommand,
  showCommand,
  pathCommand,
  explainCommand,
  completionsCommand,
  doctorCommand,
  licencesCommand,
];
