// Requests a second through /wait, each run stored on disk, beside two servers that store nothing: bare node:http and,
// when NODE_RED names its command, Node-RED. Needs wrk. Usage: node bench/serving.mjs [SECONDS]
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const WFLOW = path.resolve(import.meta.dirname, "../dist/wflow");
const seconds = Number(process.argv[2] ?? 5);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "wflow-bench-"));
const options = { cwd: folder, env: { ...process.env, WFLOW_HOME: path.join(folder, "state") } };

const order = JSON.stringify({
  number: "SO-48211",
  customer: { name: "Ines Varga", country: "HU", member: true },
  weight: 12,
  items: ["kettle", "teapot", "tray"].map((sku, index) => ({ sku, count: index + 1, note: "gift wrap, no receipt" })),
});
const QUOTE = `(order) => {
  const fee = order.weight * 3 + (order.customer.member ? 0 : 5);
  return { label: order.number + " to " + order.customer.country, fee, skus: order.items.map(({ sku }) => sku), freight: fee > 30 ? true : null };
}`;
const FILES = {
  "quote.yaml": `
triggers: [{type: webhook, ref: inbound}]
actions:
  - {ref: label, action: core.transform.reshape, args: {value: "\${{ TRIGGER.number }} to \${{ TRIGGER.customer.country }}"}}
  - {ref: fee, action: core.transform.reshape, args: {value: "\${{ TRIGGER.weight * 3 + (0 if TRIGGER.customer.member else 5) }}"}}
  - {ref: freight, action: core.transform.reshape, depends_on: [fee], run_if: "\${{ ACTIONS.fee.result > 30 }}", args: {value: true}}
returns:
  label: \${{ ACTIONS.label.result }}
  fee: \${{ ACTIONS.fee.result }}
  skus: \${{ TRIGGER.items[*].sku }}
  freight: \${{ ACTIONS.freight.result }}`,
  "bare.cjs": `const quote = ${QUOTE};
require("node:http").createServer((request, response) => {
  let text = "";
  request.on("data", (piece) => (text += piece)).on("end", () => response.end(JSON.stringify(quote(JSON.parse(text)))));
}).listen(process.argv[2], "127.0.0.1");`,
  "flows.json": JSON.stringify([
    { id: "t", type: "tab" },
    { id: "a", z: "t", type: "http in", url: "/quote", method: "post", wires: [["b"]] },
    { id: "b", z: "t", type: "function", func: `msg.payload = (${QUOTE})(msg.payload); return msg;`, wires: [["c"]] },
    { id: "c", z: "t", type: "http response" },
  ]),
  "post.lua": `wrk.method = "POST"; wrk.body = [[${order}]]; wrk.headers["Content-Type"] = "application/json"`,
};

async function freePort() {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function firstAnswer(url) {
  for (let tries = 0; tries < 300; tries++, await sleep(100)) {
    const headers = { "content-type": "application/json" };
    const response = await fetch(url, { method: "POST", body: order, headers }).catch(() => {});
    if (response?.ok) return response.text();
  }
  throw new Error("the server never answered");
}

async function measure(name, route, commandFor) {
  const port = await freePort();
  const [program, ...args] = commandFor(String(port));
  const child = spawn(program, args, {
    ...options,
    stdio: ["ignore", "ignore", fs.openSync(path.join(folder, "log"), "w")],
  });
  const exited = once(child, "exit");
  try {
    const url = `http://127.0.0.1:${port}${route}`;
    const answer = await firstAnswer(url);
    const load = (time) =>
      String(execFileSync("wrk", ["-t1", "-c32", `-d${time}s`, "--latency", "-s", "post.lua", url], options));
    load(1);
    const report = load(seconds);
    if (/Non-2xx|Socket errors/.test(report)) throw new Error(`${name} failed requests:\n${report}`);
    const megabytes = Number(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)])) / 1024;
    return {
      name,
      answer,
      megabytes,
      rate: Number(/Requests\/sec:\s+(\S+)/.exec(report)[1]),
      p99: /99%\s+(\S+)/.exec(report)[1],
    };
  } finally {
    child.kill();
    await exited;
  }
}

try {
  for (const [file, text] of Object.entries(FILES)) fs.writeFileSync(path.join(folder, file), text);
  const hook = String(execFileSync(WFLOW, ["webhook", "url", "quote"], options)).trim();
  const { NODE_RED } = process.env;
  const red = "-u . -D uiHost=127.0.0.1 -D httpAdminRoot=false --no-telemetry flows.json".split(" ");
  const results = [
    await measure("wflow", `${hook}/wait?unwrap=true`, (port) => [WFLOW, "serve", "quote.yaml", "--port", port]),
    await measure("node:http", "/", (port) => [process.execPath, "bare.cjs", port]),
    ...(NODE_RED ? [await measure("Node-RED", "/quote", (port) => [NODE_RED, "-p", port, ...red])] : []),
  ];
  for (const { name, answer, rate, p99, megabytes } of results) {
    if (answer !== results[0].answer) throw new Error(`${name} answered ${answer}, and wflow ${results[0].answer}`);
    const ratio = (rate / results[0].rate).toFixed(2);
    console.log(`${name}: ${rate.toFixed(0)} a second (${ratio} times wflow), p99 ${p99}, ${megabytes.toFixed(0)} MB`);
  }
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
