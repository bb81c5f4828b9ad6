// Lambdas against CPython, and how checking grows with a chain of typed actions: npx node bench/lambdas.mjs
import { execFileSync } from "node:child_process";
import { WorkflowTypes } from "../src/checker/tracecat/types.ts";
import { lambdaOf } from "../src/stdlib/lambda/lambda.ts";
import { loadText } from "../test/support/in-memory.ts";

const ROUNDS = 3;

function fastest(work) {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}

const IN_PYTHON = `
import json, sys, timeit
alerts, call = json.load(sys.stdin), eval(sys.argv[1])
print(1000 * min(timeit.repeat(lambda: [call(alert) for alert in alerts], number=1, repeat=${ROUNDS})))`;

const alerts = Array.from({ length: 100_000 }, (_, id) => ({
  id,
  score: id % 100,
  host: `Web-${id}.example`,
  tags: ["b", "a"],
}));

for (const text of [
  "lambda a: a['score'] > 70 and 'a' in a['tags']",
  "lambda a: {'id': a['id'], 'name': a['host'].lower().split('.')[0]}",
  "lambda a: sorted(f'{tag}:{a[\"id\"]}' for tag in a['tags'])",
]) {
  const ours = fastest(() => alerts.map(lambdaOf(text)));
  const python = Number(execFileSync("python3", ["-c", IN_PYTHON, text], { input: JSON.stringify(alerts) }));
  console.log(`${ours.toFixed(0)} ms for 100,000 calls, ${(ours / python).toFixed(1)} times CPython's: ${text}`);
}

function timeToInfer(length) {
  const actions = Array.from({ length }, (_, index) => ({
    ref: `s${index}`,
    action: "core.transform.reshape",
    depends_on: index === 0 ? [] : [`s${index - 1}`],
    args: { value: { n: index === 0 ? 0 : `\${{ ACTIONS.s${index - 1}.result.n + ACTIONS.s0.result.n }}` } },
  }));
  const { program } = loadText({ "chain.json": JSON.stringify({ actions }) });
  return fastest(() => new WorkflowTypes(program));
}

const [long, short] = [timeToInfer(5000), timeToInfer(500)];
console.log(
  `${long.toFixed(0)} ms to infer the types of 5,000 actions, ${(long / short).toFixed(1)} times that of 500`,
);
