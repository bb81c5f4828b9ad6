import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { NODE, ROOT } from "../lib/lab.mjs";
import { quote } from "./quote.mjs";

export const VERSION = "4.1.18";

const CACHE = path.join(ROOT, "bench/.cache", `node-red-${VERSION}`);
const PROGRAM = path.join(CACHE, "node_modules/node-red/red.js");
const INSTALLED = path.join(CACHE, "installed");

const FLOW = [
  { id: "flow", type: "tab" },
  { id: "order", z: "flow", type: "http in", url: "/quote", method: "post", wires: [["quote"]] },
  {
    id: "quote",
    z: "flow",
    type: "function",
    func: `msg.payload = (${quote})(msg.payload); return msg;`,
    wires: [["answer"]],
  },
  { id: "answer", z: "flow", type: "http response" },
];

/** Fetches it once, into a folder that git ignores. False when that fails. */
export function install() {
  if (fs.existsSync(INSTALLED)) return true;
  console.error(`bench: installing Node-RED into ${path.relative(ROOT, CACHE)}`);
  fs.mkdirSync(CACHE, { recursive: true });
  // With a manifest of its own here, npm cannot take the project for the place to install in.
  fs.writeFileSync(path.join(CACHE, "package.json"), "{}");
  const flags = ["--prefix", CACHE, "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  if (
    spawnSync("npm", ["install", ...flags, `node-red@${VERSION}`], { cwd: CACHE, stdio: ["ignore", 2, 2] }).status !== 0
  )
    return false;
  fs.writeFileSync(INSTALLED, "");
  return true;
}

/** It listens on loopback alone, with no editor, and reports to nobody. */
export function command(lab, port) {
  const flow = lab.write("flow.json", JSON.stringify(FLOW));
  const settings = ["-D", "uiHost=127.0.0.1", "-D", "httpAdminRoot=false", "--no-telemetry"];
  return [NODE, PROGRAM, "--userDir", lab.folder, "--port", port, ...settings, flow];
}
