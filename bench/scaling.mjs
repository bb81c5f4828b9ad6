// Does cost grow in line with the work? Each subject is timed at full size and at a tenth of it.
// Usage: node bench/scaling.mjs [path to wflow] [repeats]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const wflow = path.resolve(process.argv[2] ?? "dist/wflow");
const repeats = Number(process.argv[3] ?? 5);
const MOST_GROWTH = 12;

const x = (expression) => `\${{ ${expression} }}`;
const reshape = (ref, value, more) => ({ ref, action: "core.transform.reshape", args: { value }, ...more });
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

const forEach = (size) => ({
  actions: [reshape("all", x("var.n + 1"), { for_each: x("for var.n in TRIGGER") })],
  returns: x("ACTIONS.all.result[-1]"),
  payload: upTo(size),
});

const scatter = (size) => ({
  actions: [
    { ref: "each", action: "core.transform.scatter", args: { collection: x("TRIGGER") } },
    reshape("add", x("ACTIONS.each.result + 1"), { depends_on: ["each"] }),
    { ref: "all", action: "core.transform.gather", depends_on: ["add"], args: { items: x("ACTIONS.add.result") } },
  ],
  returns: x("ACTIONS.all.result[-1]"),
  payload: upTo(size),
});

const chain = (size) => ({
  actions: upTo(size).map((at) =>
    at === 0
      ? reshape("a0", 1)
      : reshape(`a${at}`, x(`ACTIONS.a${at - 1}.result + ACTIONS.a0.result + 0 * ACTIONS.a${at >> 1}.result`), {
          depends_on: [`a${at - 1}`],
        }),
  ),
  returns: x(`ACTIONS.a${size - 1}.result`),
  payload: null,
});

const SUBJECTS = [
  ["for_each", "run", forEach, 100_000],
  ["scatter", "run", scatter, 100_000],
  ["chain", "check", chain, 5000],
  ["chain", "run", chain, 5000],
];

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "wflow-scaling-"));

/** The best time of a whole command, in milliseconds. A run's result must be its size. */
function time(command, build, size) {
  const { payload, actions, returns } = build(size);
  const lines = ["actions:", ...actions.map((each) => `  - ${JSON.stringify(each)}`), `returns: ${returns}`];
  fs.writeFileSync(path.join(folder, "wf.yaml"), lines.join("\n"));
  fs.writeFileSync(path.join(folder, "payload.json"), JSON.stringify(payload));
  const args = [command, "wf.yaml", ...(command === "run" ? ["--input-file", "payload.json"] : [])];
  const times = upTo(repeats).map(() => {
    const started = performance.now();
    const { status, stdout, stderr } = spawnSync(wflow, args, { cwd: folder, encoding: "utf8" });
    if (status !== 0 || (command === "run" && Number(stdout) !== size)) throw new Error(`${stdout}${stderr}`);
    return performance.now() - started;
  });
  return Math.min(...times);
}

try {
  const rows = SUBJECTS.map(([subject, command, build, size]) => {
    const [tenth, full] = [time(command, build, size / 10), time(command, build, size)];
    const growth = Number((full / tenth).toFixed(1));
    return { subject, command, size, "tenth (ms)": Math.round(tenth), "full (ms)": Math.round(full), growth };
  });
  console.table(rows);
  process.exitCode = rows.every(({ growth }) => growth <= MOST_GROWTH) ? 0 : 1;
} finally {
  fs.rmSync(folder, { recursive: true });
}
