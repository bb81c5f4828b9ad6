// Lambdas alone, in this process, against CPython.
import { deepStrictEqual } from "node:assert";
import { lambdaOf } from "../../src/stdlib/lambda/lambda.ts";
import { timesAsLong } from "../lib/table.mjs";
import { fastest, upTo } from "../lib/timing.mjs";

const LAMBDAS = {
  tests: "lambda a: a['score'] > 70 and 'a' in a['tags']",
  "builds a dict": "lambda a: {'id': a['id'], 'name': a['host'].lower().split('.')[0]}",
  "sorts f-strings": "lambda a: sorted(f'{tag}:{a[\"id\"]}' for tag in a['tags'])",
};

const IN_PYTHON = `
import json, sys, timeit
alerts, call = json.load(sys.stdin), eval(sys.argv[1])
seconds = min(timeit.repeat(lambda: [call(alert) for alert in alerts], number=1, repeat=5))
print(json.dumps([1000 * seconds, [call(alert) for alert in alerts[:100]]]))`;

export default function* (lab) {
  lab.need("python3");
  const alerts = upTo(100_000).map((id) => ({ id, score: id % 100, host: `Web-${id}.example`, tags: ["b", "a"] }));
  for (const [name, text] of Object.entries(LAMBDAS)) {
    const callOnEach = (values) => values.map(lambdaOf(text));
    const { stdout } = lab.run(["python3", "-c", IN_PYTHON, text], { input: JSON.stringify(alerts) });
    const [theirs, results] = JSON.parse(stdout);
    deepStrictEqual(callOnEach(alerts.slice(0, results.length)), results);
    yield timesAsLong(
      `100,000 calls of a lambda that ${name}`,
      fastest(() => callOnEach(alerts)),
      "CPython",
      theirs,
    );
  }
}
