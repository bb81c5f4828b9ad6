import { expect, test } from "vitest";
import { eventually, jsonLines, Sandbox, WFLOW } from "../support/sandbox.ts";

const withSteps = (steps: string, files = {}) => new Sandbox({ "wf.kdl": `workflow "T" {\n${steps}\n}\n`, ...files });

const isAlive = async (box: Sandbox, file: string) =>
  (await box.bash(`grep -qs '^State:.[RSD]' /proc/$(cat ${file})/status`)).status === 0;

test("captures, blocks and fragments share one scope", async () => {
  const box = withSteps(
    `vars { trail "-" }; imports { grow "lib/grow.kdl" }
     repeat 2 { use grow }
     unless file="missing" { shell "echo {{trail}}"; else { shell "echo never" } }`,
    { "lib/grow.kdl": 'shell "echo {{trail}}x" as=trail' },
  );
  expect(await box.wflow(["run", "wf.kdl"])).toEqual({ status: 0, stdout: "-xx\n", stderr: "" });
});

test("a failure names its place, status and attempts, and keeps the earlier capture", async () => {
  const box = withSteps(`shell "echo old" as=v
    shell "echo new; echo x >> tries; exit 7" as=v retries=2 backoff=1 on-error=continue
    shell "echo {{v}}"`);
  const { status, stdout, stderr } = await box.wflow(["run", "wf.kdl"]);
  expect([status, stdout, box.read("tries")]).toEqual([2, "old\n", "x\nx\nx\n"]);
  expect(stderr).toContain("wf.kdl:3:5: error: `v` failed after 3 attempts: the command exited with status 7");
});

test("a placeholder that cannot be filled fails a condition instead of making it false", async () => {
  const { status, stdout, stderr } = await withSteps('when file="{{env.NOPE}}" { else { shell "echo no" } }').wflow([
    "run",
    "wf.kdl",
  ]);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain("`NOPE` is not set");
});

test("an escape above U+FFFF is one character", async () => {
  expect((await withSteps('shell "echo \\u{1F600}"').wflow(["run", "wf.kdl"])).stdout).toBe("😀\n");
});

test("output of any size passes through, and a capture has a limit", async () => {
  const box = withSteps(`shell "head -c 20000000 /dev/zero"
    shell "yes | head -c 1000000" as=some
    shell "yes" as=endless`);
  const { stdout, stderr } = await box.bash("wflow run wf.kdl | wc -c");
  expect(stdout.trim()).toBe("20000000");
  expect(stderr).toContain("`endless` failed: the command printed more than the limit of 16 MiB");
});

test("a capture is whole when the shell exits with its pipe still full", async () => {
  const box = withSteps('repeat 20 { shell "seq 20000" as=all; shell "test $(echo {{all}} | wc -l) = 20000" }');
  expect((await box.wflow(["run", "wf.kdl"])).status).toBe(0);
});

test("a time-out kills a group that ignores SIGTERM", async () => {
  const box = withSteps(`shell "trap '' TERM; sleep 600 & echo $! > pid; wait" timeout="1.5s"`);
  const { status, stderr } = await box.wflow(["run", "wf.kdl"]);
  expect([status, await isAlive(box, "pid")]).toEqual([2, false]);
  expect(stderr).toContain("timed out after 1.5 s");
});

test.each([
  ["SIGHUP", 129],
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const)("%s ends the children, and starts no retry or later step", async (signal, status) => {
  const box = withSteps(`shell "echo x >> tries; sleep 600 & echo $! > pid; wait" retries=3 backoff=1 on-error=continue
    shell "touch later"`);
  const { child, ended } = box.start(WFLOW, ["run", "wf.kdl"]);
  await eventually(() => box.has("pid") && box.read("pid"));
  child.kill(signal);
  expect((await ended).status).toBe(status);
  expect([await isAlive(box, "pid"), box.read("tries"), box.has("later")]).toEqual([false, "x\n", false]);
});

test("a background program outlives the run, and can still print", async () => {
  const box = withSteps(
    'shell "(for i in $(seq 600); do [ -e go ] && break; sleep 0.1; done; echo late; touch lived) 2>&- & echo now" as=said',
  );
  expect(jsonLines((await box.wflow(["run", "wf.kdl", "--json"])).stdout)).toMatchObject([{ result: { said: "now" } }]);
  box.write({ go: "" });
  await eventually(() => box.has("lived"));
});

test("a wait that no timer can hold does not end early", async () => {
  const box = withSteps('shell "touch begun"; wait "1000h"; shell "touch early"');
  const { child, ended } = box.start(WFLOW, ["run", "wf.kdl"]);
  await eventually(() => box.has("begun"));
  await box.bash("sleep 0.5");
  child.kill("SIGTERM");
  expect([(await ended).status, box.has("early")]).toEqual([143, false]);
});

test("a reader that goes away ends the run quietly", async () => {
  const box = withSteps('shell "yes"; shell "touch later"');
  expect(await box.bash("set -o pipefail; wflow run wf.kdl | head -n 1")).toEqual({
    status: 0,
    stdout: "y\n",
    stderr: "",
  });
  expect(box.has("later")).toBe(false);
});

test("each instance of a step has an address of its own", async () => {
  const box = withSteps('repeat 2 { shell "true" as=v; shell "true" as=v }');
  await box.wflow(["run", "wf.kdl", "--trace-file", "events"]);
  const decided = jsonLines(box.read("events")).filter(({ event }) => event === "step-decided");
  expect(decided.map(({ address }) => address)).toEqual([
    "repeat@2[0]/v",
    "repeat@2[0]/v#2",
    "repeat@2[1]/v",
    "repeat@2[1]/v#2",
  ]);
});

test("the library is searched by id, but not its lib folder", async () => {
  const box = new Sandbox({
    "../home/.config/wflow/workflows/day/start.kdl": 'workflow "S" { shell "echo started" }',
    "../home/.config/wflow/workflows/lib/part.kdl": 'workflow "P" {}',
  });
  expect((await box.wflow(["run", "start"])).stdout).toBe("started\n");
  expect((await box.wflow(["run", "part"])).status).toBe(1);
  expect((await box.wflow(["run", "strat"])).stderr).toContain("did you mean `start`?");
});

test("a fragment is refused", async () => {
  const box = new Sandbox({ "part.kdl": 'shell "touch ran"' });
  const { status, stderr } = await box.wflow(["run", "part.kdl"]);
  expect([status, box.has("ran")]).toEqual([1, false]);
  expect(stderr).toContain("is a fragment");
});

test("a payload cannot steer the terminal", async () => {
  const { stderr } = await withSteps('notify "{{trigger}} {{trigger.a}}"').wflow([
    "run",
    "wf.kdl",
    "--trace",
    "--input",
    '{"a": "\\u001b[2J"}',
  ]);
  expect(stderr).toContain("\\u001b[2J");
  expect(stderr).not.toContain("\x1b");
});
