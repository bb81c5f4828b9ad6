import fs from "node:fs";
import type { Host } from "../model/host.ts";
import { printable } from "../source/terminal-text.ts";
import { createChains, NO_LEDGER } from "./chain/chains.ts";
import { createDesktop } from "./desktop/desktop.ts";
import { createHttp } from "./http/http.ts";
import { createInteractions } from "./interactions/interactions.ts";
import { createMemory } from "./memory.ts";
import { createPlugins } from "./plugins/plugins.ts";
import { createPython } from "./python.ts";
import { createSecrets } from "./secrets/secrets.ts";
import { withMaskedOutput } from "./shell/masked-output.ts";
import { runShell } from "./shell/shell.ts";
import { sleep } from "./sleep.ts";

/** The real world. Each part is cheap to make, and loads what it needs at its first use. */
export function createHost(): Host {
  const [http, python, plugins, desktop] = [createHttp(), createPython(), createPlugins(), createDesktop()];
  return {
    shell: { run: (request) => withMaskedOutput(request, runShell) },
    http,
    python,
    plugins,
    mail: { send: async (...mail) => (await import("./mail/send.ts")).sendMail(...mail) },
    desktop,
    secrets: createSecrets(),
    memory: createMemory(),
    chains: createChains(http),
    ledger: NO_LEDGER,
    interactions: createInteractions(),
    environmentVariable: (name) => (Object.hasOwn(process.env, name) ? process.env[name] : undefined),
    pathExists: (path) => fs.existsSync(path),
    announce: (text) => void process.stderr.write(`${printable(text)}\n`),
    sleep,
    close: async () => void (await Promise.all([http.close(), python.close(), plugins.close(), desktop.close()])),
  };
}
