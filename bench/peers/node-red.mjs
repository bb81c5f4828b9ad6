import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { NODE, ROOT } from "../lib/lab.mjs";
import { quote } from "./quote.mjs";

export const VERSION = "4.1.18";

const CACHE = path.join(ROOT, "bench/.cache", `node-red-${VERSION}`);
const PROGRAM = path.join(CACHE, "node_modules/node-red/red.js");
const INSTALLED = path.join(CACHE, "installed");

/** The bodies of a flow's function nodes: one for each action of quote.yaml, or one for the whole job. */
export const LAYOUTS = {
  steps: [
    "msg.label = `${msg.payload.customer.name.toUpperCase()}, ${msg.payload.address.city}`;",
    "const { weight, customer, items } = msg.payload; msg.fee = weight * 3 + (customer.member ? 0 : 5) + items.length;",
    `const { label, fee, payload: { number, address, labels, items } } = msg;
     const courier = fee > 50 && labels.includes("express")
       ? { to: label, note: \`Take \${number} to \${address.street} in zone \${address.zone}\` }
       : null;
     msg.payload = { number, label, fee, skus: items.map(({ sku }) => sku), courier };`,
  ],
  whole: [`msg.payload = (${quote})(msg.payload);`],
};

function flowOf(bodies) {
  const chain = [
    { type: "http in", url: "/quote", method: "post" },
    ...bodies.map((body) => ({ type: "function", func: `${body} return msg;` })),
    { type: "http response" },
  ];
  const wiresFrom = (at) => (at + 1 < chain.length ? [[`node${at + 1}`]] : []);
  return [
    { id: "flow", type: "tab" },
    ...chain.map((node, at) => ({ id: `node${at}`, z: "flow", wires: wiresFrom(at), ...node })),
  ];
}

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
export function command(lab, port, bodies) {
  const flow = lab.write(`flow-${port}.json`, JSON.stringify(flowOf(bodies)));
  const settings = ["-D", "uiHost=127.0.0.1", "-D", "httpAdminRoot=false", "--no-telemetry"];
  return [NODE, PROGRAM, "--userDir", lab.folder, "--port", port, ...settings, flow];
}
