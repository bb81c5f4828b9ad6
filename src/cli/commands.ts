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

/** Under the headings of `wflow --help`, and in its order. */
export const COMMANDS: Readonly<Record<string, readonly (() => Command)[]>> = {
  "Check and run:": [runCommand, checkCommand, dryRunCommand, testCommand, evalCommand],
  "Serve and operate:": [
    serveCommand,
    workerCommand,
    () => takingQueue(webhookCommand()),
    () => takingQueue(runsCommand()),
    secretsCommand,
    pluginsCommand,
  ],
  "Write workflows:": [
    newCommand,
    listCommand,
    showCommand,
    pathCommand,
    () => takingQueue(graphCommand()),
    actionsCommand,
    functionsCommand,
    explainCommand,
  ],
  "Set up:": [lspCommand, schemaCommand, completionsCommand, doctorCommand, licencesCommand],
};
