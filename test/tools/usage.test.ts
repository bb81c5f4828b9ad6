import fs from "node:fs";
import { expect, test } from "vitest";
import { hasRig } from "../support/rigs.ts";
import { eventually, Sandbox, WFLOW } from "../support/sandbox.ts";

test.each([
  [["eval"], "missing required argument 'expression'\n  `wflow eval --help` shows its usage"],
  [["eval", "1", "--contxt", "a"], "unknown option '--contxt'\n  Did you mean --context?"],
  [["runs", "list", "--\x1b[2J"], "unknown option '--\\u001b[2J'\n  `wflow runs list --help` shows its usage"],
  [["new", "a.json"], "this starter cannot go in a.json\n  end its name in .yaml, or pick another --dialect"],
])("the misuse %j reads like any other error", async (args, text) => {
  expect(await new Sandbox().wflow(args)).toEqual({ status: 1, stdout: "", stderr: `wflow: error: ${text}\n` });
});

test("an expression may start with a minus sign", async () => {
  expect((await new Sandbox().wflow(["eval", "-1 + 3", "--dialect", "keyless"])).stdout).toBe("2\n");
});

test("a working folder that has been removed is named as the cause", async () => {
  const box = new Sandbox({ "wf.kdl": 'workflow "T" { shell "true" }' });
  const { status, stderr } = await box.bash(`mkdir gone; cd gone; rmdir ../gone; wflow run ${box.path("wf.kdl")}`);
  expect([status, stderr]).toEqual([1, expect.stringContaining("the working folder no longer exists")]);
});

test("columns line up beside wide characters", async () => {
  const box = new Sandbox();
  const { stdout } = await box.bash("(wflow new 日本語 && wflow new latin) >/dev/null; wflow list");
  expect(stdout).toContain("latin   kdl      latin\n日本語  kdl      日本語\n");
});

test.skipIf(process.platform !== "linux")(
  "a server goes by its own name, and has no debugger for SIGUSR1 to start",
  async () => {
    const box = new Sandbox({
      "wf.yaml": "trigger: {type: time, params: {schedule: '0 0 1 1 *'}}\nsteps: {a: {type: condition, if: 1 > 2}}",
    });
    const { child, output, ended } = box.start(WFLOW, ["serve", "wf.yaml"]);
    await eventually(() => output.stderr.includes("wf:"));
    await eventually(() => fs.readFileSync(`/proc/${child.pid}/comm`, "utf8") === "wflow\n");
    const threads = fs.globSync(`/proc/${child.pid}/task/*/comm`).map((file) => fs.readFileSync(file, "utf8"));
    expect(threads.join()).not.toContain("Inspector");
    child.kill("SIGTERM");
    expect((await ended).status).toBe(143);
  },
);

test.skipIf(!hasRig({ script: "bsdutils" }))(
  "on a terminal, a condition that is decided leaves the spinner",
  async () => {
    const box = new Sandbox({ "wf.kdl": 'workflow "T" { unless env=UNSET { shell "echo decided"; wait 300 } }' });
    const { stdout } = await box.bash("script -qec 'wflow run wf.kdl' /dev/null", { env: { TERM: "xterm" } });
    const afterwards = stdout.slice(stdout.lastIndexOf("decided"));
    expect(afterwards).toContain("wait 300");
    expect(afterwards).not.toContain("env");
  },
);

test.each([
  ["show", "it cannot be shown"],
  ["graph", "it cannot be shown"],
  ["dry-run", "nothing was run"],
])("%s says of a broken file that %s", async (command, upshot) => {
  const { status, stderr } = await new Sandbox({ "wf.kdl": 'workflow "T" { shel "x" }' }).wflow([command, "wf.kdl"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`wf.kdl has 1 error, so ${upshot}`)]);
});
