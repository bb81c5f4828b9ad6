// Runs a second on four workers and on one, each run waiting on a slow loopback service.
import { once } from "node:events";
import http from "node:http";
import { until, WFLOW } from "../lib/lab.mjs";
import { atLeast, rounded } from "../lib/table.mjs";
import { x } from "../lib/workflows.mjs";

const [SLOTS, DELAY, RUNS_FOR_EACH_WORKER] = [10, 500, 200];

async function startWorker(lab) {
  let log = "";
  const worker = lab.start([WFLOW, "worker", "--concurrency", String(SLOTS)], ["ignore", "ignore", "pipe"]);
  worker.stderr.on("data", (text) => (log += text));
  await until(() => log.includes("taking runs"), 50);
}

export default async function* (lab) {
  lab.need("redis-server");
  let calls = 0;
  await using service = http.createServer((_, response) => setTimeout(() => response.end(`${++calls}`), DELAY));
  await once(service.listen(0, "127.0.0.1"), "listening");
  const args = { method: "GET", url: `http://127.0.0.1:${service.address().port}` };
  const workflow = {
    triggers: [{ type: "webhook", ref: "inbound" }],
    actions: [{ ref: "ask", action: "core.http_request", args }],
    returns: x("ACTIONS.ask.result.status_code"),
  };
  const redis = await lab.serve((port) => [
    "redis-server",
    "--bind",
    "127.0.0.1",
    "--port",
    port,
    "--appendonly",
    "yes",
  ]);
  lab.env.WFLOW_QUEUE = redis.origin.replace("http", "redis");
  const file = lab.write("slow.json", JSON.stringify(workflow));
  const { origin } = await lab.serve((port) => [WFLOW, "serve", file, "--port", port]);
  const url = `${lab.run([WFLOW, "webhook", "url", "slow", "--base", origin]).stdout.trim()}/wait`;

  /** From the request until the last run's end is stored. */
  async function rateOf(count) {
    const [before, since] = [calls, performance.now()];
    const headers = { "content-type": "application/x-ndjson" };
    const { value } = await (await fetch(url, { method: "POST", headers, body: "1\n".repeat(count) })).json();
    if (value?.length !== count || calls - before !== count)
      throw new Error(`${count} runs made ${calls - before} calls`);
    return count / ((performance.now() - since) / 1000);
  }

  const rates = [];
  let started = 0;
  for (const workers of [1, 4]) {
    for (; started < workers; started++) await startWorker(lab);
    await rateOf(2 * workers * SLOTS);
    rates.push(await rateOf(workers * RUNS_FOR_EACH_WORKER));
  }
  const [one, four] = rates;
  yield {
    work: `Four workers of ${SLOTS} slots, each run waiting ${DELAY} ms`,
    ours: `${rounded(four)} a second`,
    theirs: `one worker: ${rounded(one)} a second`,
    result: four / one,
    must: atLeast(3.5),
  };
}
