// npm runs this after `npm ci`, before `npm pack`, and in its clone of a git URL. It must start on Node 20.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { handOver, isNewEnough } from "../bin/pinned-node.js";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Under `npm install --global`, npm runs this script without having installed what the build needs. */
function installBuildTools() {
  const flags = ["--global=false", "--location=project", `--prefix=${root}`, "--include=dev", "--ignore-scripts"];
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, "ci", ...flags], { stdio: "inherit" });
  if (status !== 0) process.exit(1);
}

if (!fs.existsSync(`${root}node_modules/esbuild`)) installBuildTools();
if (isNewEnough()) await (await import("./bundle.mjs")).bundle();
else handOver(process.argv.slice(1));
