import path from "node:path";
import { describe, expect, test } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { eventually, ROOT, Sandbox, WFLOW } from "../support/sandbox.ts";
import {
  action,
  call,
  type Definition,
  end,
  fetch,
  gather,
  require,
  resultOf,
  scatter,
  start,
  textOf,
  value,
  x,
} from "./support.ts";

function sandboxOf(definitions: Record<string, Definition>) {
  return new Sandbox(Object.fromEntries(Object.entries(definitions).map(([file, each]) => [file, textOf(each)])));
}
const get = (line: string, url: string, more = {}) => action("core.http_request", line, { url, method: "GET" }, more);

const endless = [
  ...["a", "b < a", "c < b"].map((line) => start(line)),
  ...["c_end < c", "b_end < c_end", "a_end < b_end"].map((line) =>
    end(line, `ACTIONS.${line[0]}.result.iteration < 2047`, { max_iterations: 2048 }),
  ),
];

describe("time limits", () => {
  const caught = value("caught < slow.error", x("ACTIONS.slow.error.type"));

  test.each([
    ["a wait", [value("slow", 1, { start_delay: 600 }), caught]],
    ["pure loops", endless],
    ["a pure retry_until", [value("slow", 1, { retry_policy: { retry_until: x("False") } }), caught]],
  ])("config.timeout ends %s, and neither an error edge nor a handler hears of it", async (_, actions) => {
    const sandbox = sandboxOf({
      "wf.yaml": { actions, config: { timeout: 0.2 }, error_handler: "alarm" },
      "alarm.yaml": { actions: [require("heard", false)] },
    });
    const { status, stdout, stderr } = await sandbox.wflow(["run", "wf.yaml"]);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain("timed out after 200 ms");
    expect(stderr).not.toContain("heard");
  });

  test("an attempt that runs out of time is stopped and tried again", async () => {
    const { url, requests } = await startHttpServer(() => {});
    const slow = get("slow", url, { retry_policy: { timeout: 2, max_attempts: 2 } });
    const ended = await sandboxOf({
      "wf.yaml": { actions: [slow, caught], returns: [resultOf("caught"), x("ACTIONS.slow.error.attempt")] },
    }).wflow(["run", "wf.yaml"]);
    expect([ended.stdout, requests.length > 0]).toEqual(['["TimeoutError",2]\n', true]);
  });

  test("a subflow's timeout replaces its own", async () => {
    const sandbox = sandboxOf({
      "wf.yaml": { actions: [call("slow", { workflow_alias: "kid", wait_strategy: "wait", timeout: 0.1 })] },
      "kid.yaml": { actions: [value("nap", 1, { start_delay: 600 })], config: { timeout: 900 } },
    });
    expect((await sandbox.wflow(["run", "wf.yaml"])).stderr).toContain(
      "in the subflow `kid`: the run timed out after 100 ms",
    );
  });

  test("a signal gets in between pure passes", async () => {
    const sandbox = sandboxOf({ "wf.yaml": { actions: endless } });
    const { child, ended } = sandbox.start(WFLOW, ["run", "wf.yaml", "--trace-file", "trace"]);
    await eventually(() => sandbox.has("trace") && sandbox.read("trace").includes("step-decided"));
    child.kill("SIGINT");
    expect((await ended).status).toBe(130);
  });
});

test("a record has an entry for each action and stream, with its last outcome", async () => {
  const actions = [
    scatter("each", [0, 2]),
    start("start < each"),
    end("end < start", "ACTIONS.start.result.iteration < 1"),
    value("half < end", x("4 / ACTIONS.each.result")),
    gather("all < half", resultOf("half")),
  ];
  const { status, stdout, stderr } = await sandboxOf({ "wf.yaml": { actions } }).wflow(["run", "wf.yaml", "--json"]);
  const { steps } = JSON.parse(stdout);
  expect([status, steps.map(({ ref }: { ref: string }) => ref).join(" ")]).toEqual([
    0,
    "each start end half each start end half all",
  ]);
  expect(steps.slice(1, 4)).toMatchObject([
    { result: { iteration: 1 } },
    { result: { continue: false } },
    { status: "failed" },
  ]);
  expect(stderr).toMatch(/^wf.yaml:5:\d+: warning: in the stream each\[0\]: `half` failed: /);
});

test("mask_output holds for scatters, gathers and subflows", async () => {
  const hidden = { mask_output: true };
  const actions = [
    scatter("each", x("TRIGGER"), hidden),
    call("sub < each", { workflow_alias: "kid", wait_strategy: "wait", trigger_inputs: resultOf("each") }, hidden),
    gather("all < sub", resultOf("sub"), {}, hidden),
  ];
  const sandbox = sandboxOf({
    "wf.yaml": { actions, returns: x("ACTIONS.all.result == TRIGGER") },
    "kid.yaml": { actions: [value("a")], returns: x("TRIGGER") },
  });
  const { stdout, stderr } = await sandbox.wflow([
    "run",
    "wf.yaml",
    "--json",
    "--trace",
    "--input",
    '[{"pin": "hunter2"}]',
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ result: true, steps: [{}, {}, { result: [{ pin: "[REDACTED]" }] }] });
  expect(stdout + stderr).not.toContain("hunter2");
});

test.each([[[]], [["--no-store"]]])("run %j waits for a detached subflow from the library", async (options) => {
  const { url, requests } = await startHttpServer((_, response) => answerJson(response, {}, 500));
  const sandbox = sandboxOf({
    "wf.yaml": { actions: [call("c", { workflow_alias: "kid" })], returns: x("ACTIONS.c.result_typename") },
    "../home/.config/wflow/workflows/team/kid.yaml": { actions: [get("tell", x("VARS.url"), { start_delay: 0.2 })] },
  });
  const { status, stdout, stderr } = await sandbox.wflow(["run", "wf.yaml", "--var", `url=${url}`, ...options]);
  expect([status, stdout, requests.length]).toEqual([0, '"str"\n', 1]);
  expect(stderr).toMatch(/^\S+kid.yaml:2:\d+: warning: in the detached subflow `kid`: `tell` failed[^\n]*\n$/);
});

test("a secret handed to a subflow stays masked there", async () => {
  const sandbox = sandboxOf({
    "wf.yaml": { actions: [call("c", { workflow_alias: "kid", trigger_inputs: x("SECRETS.api.KEY") })] },
    "kid.yaml": { actions: [value("echo", x("TRIGGER")), value("nap", 1, { start_delay: 0.01 })] },
  });
  for (const command of ["run", "dry-run"]) {
    const { stderr } = await sandbox.wflow([command, "wf.yaml", "--trace"], {
      env: { WFLOW_SECRET_API__KEY: "s3cr3t-key" },
    });
    expect(stderr).toMatch(/echo .* -> "\*\*\*"/);
    expect(stderr).not.toContain("s3cr3t");
  }
});

test("a dry run shows a subflow's effects under the call that leads to them", async () => {
  const sandbox = sandboxOf({
    "wf.yaml": {
      actions: [
        scatter("each", ["db"]),
        call("wipe < each", { workflow_alias: "kid", trigger_inputs: resultOf("each") }),
      ],
    },
    "kid.yaml": { actions: [fetch("drop", `/${x("TRIGGER")}`)] },
  });
  const { stderr } = await sandbox.wflow(["dry-run", "wf.yaml"]);
  expect(stderr).toMatch(
    /each\[0\]\/wipe \| would +drop +kid.yaml:2 +core.http_request GET https:\/\/service.invalid\/db/,
  );
});

test.each([
  ["collatz.yaml", { from: 6 }, { steps: 8 }],
  [
    "port-survey.yaml",
    { hosts: [{ name: "web", ports: [23, 70_000] }] },
    [{ host: "web", ports: [{ port: 23, risk: "high" }], unrated: 1 }],
  ],
])("the fixture %s runs", async (file, payload, wanted) => {
  const { stdout } = await new Sandbox().wflow([
    "run",
    path.join(ROOT, "fixtures/tracecat", file),
    "--input",
    JSON.stringify(payload),
  ]);
  expect(JSON.parse(stdout)).toEqual(wanted);
});

test("a subflow's file that cannot be read says why", async () => {
  const sandbox = sandboxOf({ "wf.yaml": { actions: [call("c", { workflow_alias: "kid" })] } });
  sandbox.write({ "kid.yaml": Buffer.from("title: caf\xe9\nactions: []", "latin1") });
  const { status, stderr } = await sandbox.wflow(["run", "wf.yaml"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("kid.yaml:1:1: line 1 holds bytes that are not valid")]);
});
