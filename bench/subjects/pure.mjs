import { input, peer, WFLOW } from "../lib/lab.mjs";
import { writeOrders } from "../lib/orders.mjs";
import { atMost, timesAsLong } from "../lib/table.mjs";

const JOBS = {
  loop: "a `for_each`",
  lambdas: "two lambdas",
  filters: "filters in paths",
  times: "dates and times",
  guards: "Keyless guards",
};

export default function* (lab) {
  lab.need("jq");
  const stdin = writeOrders(lab);
  const version = lab.run(["jq", "--version"]).stdout.trim().replace("-", " ");
  for (const [job, name] of Object.entries(JOBS)) {
    const wflow = { command: [WFLOW, "run", input(`${job}.yaml`)], stdin };
    const jq = { command: ["jq", "-c", "-f", peer(`${job}.jq`)], stdin };
    const [ours, theirs] = lab.race([wflow, jq], { agree: true });
    yield timesAsLong(`200,000 orders through ${name}`, ours, version, theirs, {
      must: atMost(0.5),
      aim: atMost(0.25),
    });
  }
}
