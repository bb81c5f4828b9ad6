import fs from "node:fs";
import os from "node:os";
import { expect, test } from "vitest";
import { eventually, Sandbox, WFLOW } from "../support/sandbox.ts";

const HALVE = `actions:
  - {ref: half, action: core.transform.reshape, args: {value: "\${{ TRIGGER.n / TRIGGER.by }}"}}
returns: \${{ ACTIONS.half.result }} \${{ VARS.unit.name }}
`;
const RUN = ["run", "wf.yaml", "--var", "unit.name=kg"];

const line = (n: number, by = 2) => `{"n": ${n}, "by": ${by}, "note": "${"é".repeat(60)}"}\n`;
const lines = (from: number, count: number) => Array.from({ length: count }, (_, n) => line(from + n)).join("");
const results = (count: number) => Array.from({ length: count }, (_, n) => `"${(n / 2).toFixed(1)} kg"\n`).join("");

const ODD_LINES = [
  line(1, 0),
  "{oops\n",
  "\n",
  '{\n"n": 1,\n"by": 4\n}\n',
  // Each inner line would be a payload by itself.
  `[\n${line(7)}]\n`,
  line(3).replace("\n", "\r\n"),
  Buffer.from(line(5), "latin1"),
];

/** Mostly good lines, with every odd kind at many places in a chunk. */
function mixedInput() {
  const parts = Array.from({ length: 300 }, (_, round) => [lines(round, 197), ODD_LINES[round % ODD_LINES.length]]);
  return Buffer.concat(parts.flat().map((part) => Buffer.from(part)));
}

test("a long stream gives the same results, errors and rejects with helpers as without", async () => {
  const box = new Sandbox({ "wf.yaml": HALVE, input: mixedInput() });
  const run = async (flags: string, feed: string) => {
    const ended = await box.bash(`${feed} wflow ${RUN.join(" ")} --rejects bad ${flags}`, {
      env: { WFLOW_DEBUG: "1" },
    });
    return { ...ended, rejects: fs.readFileSync(box.path("bad"), "latin1") };
  };
  const alone = await run("--concurrency 1", "<input");
  expect(alone.stderr).toMatch(/^line 198: .*division by zero[^]*wflow: 171 of 59,357 payloads failed/);
  expect(await run("", "<input")).toEqual(alone);
  expect(await run("", "cat input |")).toEqual(alone);
});

test("--fail-fast prints nothing that was run ahead of the failure", async () => {
  const box = new Sandbox({ "wf.yaml": HALVE });
  const stdin = lines(0, 40_000) + line(1, 0) + lines(0, 5000);
  const { status, stdout, stderr } = await box.wflow([...RUN, "--fail-fast"], { stdin });
  expect([status, stdout]).toEqual([2, results(40_000)]);
  expect(stderr).toContain("line 40001: ");
});

test("a long stream in UTF-16 is read whole", async () => {
  const box = new Sandbox({ "wf.yaml": HALVE });
  const stdin = Buffer.from(`\uFEFF${lines(0, 10_000)}`, "utf16le");
  expect(await box.wflow(RUN, { stdin })).toEqual({ status: 0, stdout: results(10_000), stderr: "" });
});

test("a warning is told once for its line, however early the line was run", async () => {
  const box = new Sandbox({
    "wf.yaml": `actions:
  - {ref: each, action: core.transform.scatter, args: {collection: [1]}}
  - {ref: half, action: core.transform.reshape, depends_on: [each], args: {value: "\${{ 1 / TRIGGER.by }}"}}
  - {ref: all, action: core.transform.gather, depends_on: [half], args: {items: "\${{ ACTIONS.half.result }}"}}
returns: \${{ TRIGGER.n }}
`,
  });
  const stdin = `${lines(0, 999)}${line(1, 0)}`.repeat(20);
  const { stdout, stderr } = await box.wflow(["run", "wf.yaml"], { stdin });
  expect([stdout.split("\n").length - 1, stderr.match(/warning:/g)?.length]).toEqual([20_000, 20]);
});

const READS_TOKEN = `type: action
definition:
  {title: T, description: T, display_group: T, namespace: tools.depot, name: token, expects: {},
   secrets: [{name: depot, keys: [TOKEN]}],
   steps: [{ref: read, action: core.transform.reshape, args: {value: "\${{ SECRETS.depot.TOKEN }}"}}],
   returns: "\${{ steps.read.result }}"}
`;

test.each([0, 10_000])("a secret that a template reads for line %i alone is masked from then on", async (first) => {
  const box = new Sandbox({
    "integrations/token.yaml": READS_TOKEN,
    "wf.yaml": `actions: [{ref: token, action: tools.depot.token, run_if: "\${{ TRIGGER.by == 0 }}"}]
returns: \${{ TRIGGER.note }}
`,
    input: (lines(0, first) + line(0, 0) + lines(0, 30_000)).replaceAll(/"é+"/g, `"s3cr3t"${" ".repeat(200)}`),
  });
  const { stdout } = await box.bash("wflow run wf.yaml <input | tail -n 30001 | uniq -c", {
    env: { WFLOW_SECRET_DEPOT__TOKEN: "s3cr3t" },
  });
  expect(stdout.trim()).toBe('30001 "***"');
});

const canSeeHelpers = process.platform === "linux" && os.availableParallelism() > 1;

const bytesWrittenBy = (pid: unknown) => Number(/wchar: (\d+)/.exec(fs.readFileSync(`/proc/${pid}/io`, "utf8"))?.[1]);

/** Feeds a run until one of its helpers has answered many batches. */
async function startWithBusyHelper() {
  const box = new Sandbox({ "wf.yaml": HALVE });
  const started = box.start(WFLOW, RUN, { stdin: "open" });
  const { pid, stdin } = started.child;
  let count = 0;
  const helper = await eventually(() => {
    stdin?.write(lines(count, 2000));
    count += 2000;
    const children = fs.readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
    return children.find((id) => bytesWrittenBy(id) > 50_000);
  });
  return { ...started, helper: Number(helper), count };
}

/** Then stops that helper, and feeds the run until it takes no more. */
async function startWithStoppedHelper() {
  const started = await startWithBusyHelper();
  const { stdin } = started.child;
  process.kill(started.helper, "SIGSTOP");
  await eventually(() => {
    stdin?.write(lines(started.count, 2000));
    started.count += 2000;
    return Number(stdin?.writableLength) > 4_000_000;
  });
  return started;
}

test.runIf(canSeeHelpers)("no line is lost when a helper is killed with batches in hand", async () => {
  const { child, ended, helper, count } = await startWithStoppedHelper();
  process.kill(helper, "SIGKILL");
  child.stdin?.end(lines(count, 5000));
  expect(await ended).toEqual({ status: 0, stdout: results(count + 5000), stderr: "" });
});

test.runIf(canSeeHelpers)("helpers end when wflow is killed", async () => {
  const { child, helper } = await startWithBusyHelper();
  child.kill("SIGKILL");
  const isAlive = () => fs.existsSync(`/proc/${helper}/exe`);
  expect(await eventually(() => !isAlive())).toBe(true);
});

test.runIf(canSeeHelpers)("a signal ends a stream that waits on a helper", async () => {
  const { child, ended } = await startWithStoppedHelper();
  child.kill("SIGTERM");
  expect((await ended).status).toBe(143);
});
