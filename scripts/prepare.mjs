// npm runs this after `npm ci`, before `npm pack`, and in its clone of a git URL. It must start on Node 20.
//
// Under `npm install --global git+URL`, npm 11 means to install the build's tools in its clone, but that inner install
// inherits `--global`, and so installs the clone itself where the outer one is at work. Three things answer that:
// - `installBuildTools` does what it was meant to.
// - `bundleDependencies` in package.json makes npm unpack wflow before its dependencies, and not beside them. Else the
//   inner install moves the folder while the pinned Node is being unpacked into it, and npm drops that as optional.
//   The package named there is a dev dependency, so nothing more is packed.
// - `refuseLinkToClone` stops an install that would end as a dangling link.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { handOver, isNewEnough } from "../bin/pinned-node.js";

const root = fileURLToPath(new URL("..", import.meta.url));

function refuseLinkToClone() {
  const isInGitClone = "_PACOTE_NO_PREPARE_" in process.env;
  if (!isInGitClone || process.env.npm_config_install_links === "true") return;
  console.error("wflow: a global install from git needs `npm install --global --install-links URL`");
  process.exit(1);
}

function installBuildTools() {
  const flags = ["--global=false", "--location=project", `--prefix=${root}`, "--include=dev", "--ignore-scripts"];
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, "ci", ...flags], { stdio: "inherit" });
  if (status !== 0) process.exit(1);
}

if (!fs.existsSync(`${root}node_modules/rolldown`)) {
  refuseLinkToClone();
  installBuildTools();
}
if (isNewEnough()) await (await import("./bundle.mjs")).bundle();
else handOver(process.argv.slice(1));
