// Does cost grow in line with the work? Each job is timed at full size and at a tenth of it.
import { WFLOW } from "../lib/lab.mjs";
import { atMost, timesAsLong } from "../lib/table.mjs";
import { upTo } from "../lib/timing.mjs";
import { chained, reshape, x } from "../lib/workflows.mjs";

/** The result of each is its size. */
const forEach = () => ({
  actions: [reshape("all", x("var.n + 1"), { for_each: x("for var.n in TRIGGER") })],
  returns: x("ACTIONS.all.result[-1]"),
});

const scatter = () => ({
  actions: chained([
    { ref: "each", action: "core.transform.scatter", args: { collection: x("TRIGGER") } },
    reshape("add", x("ACTIONS.each.result + 1")),
    { ref: "all", action: "core.transform.gather", args: { items: x("ACTIONS.add.result") } },
  ]),
  returns: x("ACTIONS.all.result[-1]"),
});

const link = (at) => x(`ACTIONS.a${at - 1}.result + ACTIONS.a0.result + 0 * ACTIONS.a${at >> 1}.result`);

const chain = (size) => ({
  actions: chained(upTo(size).map((at) => reshape(`a${at}`, at === 0 ? 1 : link(at)))),
  returns: x(`ACTIONS.a${size - 1}.result`),
});

const JOBS = [
  ["A `for_each` of 100,000 items", "run", forEach, 100_000],
  ["A scatter of 100,000 items", "run", scatter, 100_000],
  ["`check` of a chain of 5,000 actions", "check", chain, 5000],
  ["`run` of that chain", "run", chain, 5000],
];

function contender(lab, verb, build, size) {
  const { actions, returns } = build(size);
  const lines = ["actions:", ...actions.map((each) => `  - ${JSON.stringify(each)}`), `returns: ${returns}`];
  const command = [WFLOW, verb, lab.write(`${size}.yaml`, lines.join("\n"))];
  if (verb === "check") return { command };
  const payload = lab.write(`payload-${size}.json`, JSON.stringify(upTo(size)));
  return { command: [...command, "--input-file", payload], prints: `${size}\n` };
}

export default function* (lab) {
  for (const [work, verb, build, size] of JOBS) {
    const [full, tenth] = lab.race([size, size / 10].map((each) => contender(lab, verb, build, each)));
    yield timesAsLong(work, full, "a tenth of it", tenth, { must: atMost(12) });
  }
}
