#!/usr/bin/env node
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { handOver, isNewEnough } from "./pinned-node.js";

// Else this signal would open a debugger's port, through which any user of the machine could read the secrets.
process.on("SIGUSR1", () => {});

const bundle = fileURLToPath(new URL("../dist/wflow.cjs", import.meta.url));

if (!existsSync(bundle)) {
  console.error("wflow: the program is not built yet; run `npm ci`");
  process.exit(1);
}
if (isNewEnough()) createRequire(import.meta.url)(bundle);
else handOver(["--disable-sigusr1", bundle, ...process.argv.slice(2)]);
