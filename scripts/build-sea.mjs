// Writes dist/wflow: Node itself, with the program's start-up snapshot and its assets inside.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { handOver, isNewEnough } from "../bin/pinned-node.js";

if (isNewEnough()) await buildExecutable();
else handOver(process.argv.slice(1));

async function buildExecutable() {
  const { ASSETS, BUNDLE, bundle, DIST } = await import("./bundle.mjs");
  await bundle();
  const output = path.join(DIST, process.platform === "win32" ? "wflow.exe" : "wflow");
  const config = path.join(DIST, "sea-config.json");
  const assets = Object.fromEntries(fs.readdirSync(ASSETS).map((name) => [name, path.join(ASSETS, name)]));
  // The user's NODE_OPTIONS are meant for their own programs, and a snapshot refuses some of them.
  const settings = { useSnapshot: true, disableExperimentalSEAWarning: true, execArgvExtension: "none" };
  fs.writeFileSync(config, JSON.stringify({ main: BUNDLE, output, assets, ...settings }));
  // A running executable cannot be overwritten, but it can be replaced.
  fs.rmSync(output, { force: true });
  run(process.execPath, ["--build-sea", config]);
  fs.rmSync(config);
  if (process.platform === "darwin") run("codesign", ["--sign", "-", output]);
  console.log(`wrote ${path.relative(process.cwd(), output)}`);
}

function run(program, args) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: "utf8" });
  if (status === 0) return;
  console.error(error?.message ?? stdout + stderr);
  process.exit(1);
}
