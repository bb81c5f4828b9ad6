// Runs a second on one worker and on four, each run waiting on a slow loopback service, beside what the slots allow.
// Needs redis-server. Usage: node bench/workers.mjs [RUNS_FOR_EACH_WORKER]
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";

const WFLOW = path.resolve(import.meta.dirname, "../dist/wflow");
const [CONCURRENCY, DELAY, TARGET] = [10, 500, 3.5];
const runsForEach = Number(process.argv[2] ?? 200);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "wflow-bench-"));
const children = [];

let calls = 0;
const service = http.createServer((_, response) => setTimeout(() => response.end(`${++calls}`), DELAY));
const portOf = async (server) => (await once(server.listen(0, "127.0.0.1"), "listening")) && server.address().port;
const spare = http.createServer();
const [servicePort, redisPort] = [await portOf(service), await portOf(spare)];
await once(spare.close(), "close");
const options = { cwd: folder, env: { ...process.env, WFLOW_QUEUE: `redis://127.0.0.1:${redisPort}` } };

/** Gives what it has printed by the time that it says it is ready. */
function start(program, args, ready) {
  const child = spawn(program, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  children.push({ child, exited: once(child, "exit") });
  return new Promise((resolve, reject) => {
    let text = "";
    const hear = (piece) => ready.test(text) || (ready.test((text += piece)) && resolve(text));
    for (const stream of [child.stdout, child.stderr]) stream.on("data", hear);
    child.on("error", reject).on("exit", () => reject(new Error(`${program} ended: ${text}`)));
  });
}

/** From the request until the last run's end is stored. */
async function rateOf(url, count) {
  const [before, since] = [calls, performance.now()];
  const headers = { "content-type": "application/x-ndjson" };
  const { value } = await (await fetch(url, { method: "POST", headers, body: "1\n".repeat(count) })).json();
  if (value?.length !== count || calls - before !== count)
    throw new Error(`${count} runs made ${calls - before} calls`);
  return count / ((performance.now() - since) / 1000);
}

try {
  fs.writeFileSync(
    path.join(folder, "slow.yaml"),
    `triggers: [{type: webhook, ref: inbound}]
actions: [{ref: ask, action: core.http_request, args: {method: GET, url: "http://127.0.0.1:${servicePort}"}}]
returns: \${{ ACTIONS.ask.result.status_code }}`,
  );
  await start("redis-server", ["--bind", "127.0.0.1", "--port", redisPort, "--appendonly", "yes"], /Ready to accept/);
  const log = await start(WFLOW, ["serve", "slow.yaml", "--port", "0"], /listening on \S+\n/);
  const base = /listening on (\S+)/.exec(log)[1];
  const url = `${String(execFileSync(WFLOW, ["webhook", "url", "slow", "--base", base], options)).trim()}/wait`;
  const rates = [];
  let started = 0;
  for (const workers of [1, 4]) {
    for (; started < workers; started++) await start(WFLOW, ["worker", "--concurrency", CONCURRENCY], /taking runs/);
    await rateOf(url, 2 * workers * CONCURRENCY);
    const [rate, most] = [await rateOf(url, workers * runsForEach), (workers * CONCURRENCY * 1000) / DELAY];
    rates.push(rate);
    console.log(`${workers} x ${CONCURRENCY} slots: ${rate.toFixed(1)} runs a second, of at most ${most}`);
  }
  console.log(`four workers give ${(rates[1] / rates[0]).toFixed(2)} times one (target ${TARGET})`);
} finally {
  for (const { child, exited } of children.toReversed()) {
    child.kill();
    await exited;
  }
  service.close();
  fs.rmSync(folder, { recursive: true, force: true });
}
