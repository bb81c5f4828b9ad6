import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import { DatabaseSync } from "node:sqlite";
import { describe, expect, onTestFinished, test } from "vitest";
import { startHttpServer } from "../support/http-server.ts";
import { eventually, jsonLines, Sandbox, WFLOW } from "../support/sandbox.ts";
import { hook, RETURNS_ITS_PAYLOAD, Served } from "./rig.ts";

const returning = (word: string) =>
  `actions: [{ref: say, action: core.transform.reshape, args: {value: ${word}}}]\nreturns: \${{ ACTIONS.say.result }}`;

/** Its middle step lasts until the file `go` exists. */
const HELD = `workflow "Held" {
  trigger { webhook }
  shell "echo first >> steps"
  shell "echo $$ > pid; until [ -e go ]; do sleep 0.05; done"
  shell "echo last >> steps"
}`;

const get = { method: "GET" };

describe("starting", () => {
  test.each([
    [{ "flows/a.yaml": RETURNS_ITS_PAYLOAD }, [], "no trigger to arm in flows"],
    [{ "flows/a.yaml": hook("methods: [PUT]") }, [], "flows/a.yaml:1:"],
    [{ "flows/a.yaml": hook(), "flows/old/a.yml": hook() }, [], "flows/a.yaml and flows/old/a.yml share the id `a`"],
    [{ "flows/a.yaml": hook() }, ["--trust-proxy", "::1"], "IPv4"],
    [{ "flows/a.yaml": hook() }, ["--host", ""], "Write an address"],
    [{ "flows/a.yaml": hook() }, ["--port-file", "absent/port"], "cannot write absent/port"],
  ])("is refused: %#", async (files, args, reason) => {
    const ended = await new Sandbox(files).wflow(["daemon", "flows", "--port", "0", ...args]);
    expect(ended).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(reason) });
  });

  test("is refused when the port is taken", async () => {
    const { port } = new URL((await startHttpServer()).url);
    const ended = await new Sandbox({ "a.yaml": hook() }).wflow(["serve", "a.yaml", "--port", port]);
    expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining("the port is taken") });
  });

  test("with no paths serves the library, and with no webhook opens no port", async () => {
    const box = new Sandbox({
      "../home/.config/wflow/workflows/tick.kdl":
        'workflow "T" { imports { work "work.kdl" }; vars { word "tick" }; trigger { schedule "* * * * * * *" }; use work }',
      "../home/.config/wflow/workflows/work.kdl": 'shell "echo {{word}}"',
      "../home/.config/wflow/workflows/compose.yaml": "services: {}",
    });
    const { output } = box.start(WFLOW, ["serve"]);
    await eventually(() => output.stdout.startsWith("tick\n"));
    expect(output.stderr).toMatch(/Z ready$/m);
    expect(output.stderr).not.toContain("error");
  });
});

describe("reloading", () => {
  test("follows edits, new files and removals, and outlasts a broken edit", async () => {
    const served = await Served.start({ "flows/hook.yaml": hook("", returning("one")) });
    const [url, other] = [await served.url(), await served.url("other")];
    const result = async (path = url) => (await served.send(`${path}/wait?unwrap=true`)).json;

    served.box.write({ "flows/hook.yaml": hook("", returning("two")) });
    await eventually(async () => (await result()) === "two");
    for (const [text, report] of [
      [hook("", "actions: [{ref: ["), "1 error, so its last good version is still served"],
      ["", "is no longer a workflow"],
    ] as const) {
      served.box.write({ "flows/hook.yaml": text });
      await served.logs(report);
      expect(await result()).toBe("two");
    }
    served.box.write({ "flows/new/other.yaml": hook("", returning("three")), "flows/new/hook.yaml": hook() });
    await eventually(async () => (await result(other)) === "three");
    await served.logs("share the id `hook`, so only flows/hook.yaml is served");
    expect(await result()).toBe("two");
    fs.rmSync(served.box.path("flows/new"), { recursive: true });
    await eventually(async () => (await served.status(other)) === 404);
    expect(served.log.split("is no longer a workflow")).toHaveLength(2);
  });

  test("follows a fragment outside the folder, and leaves other workflows armed", async () => {
    const served = await Served.start({
      "flows/hook.kdl": 'workflow "W" { imports { say "../parts/say.kdl" }; trigger { webhook }; use say }',
      "flows/other.yaml": hook(),
      "parts/say.kdl": 'shell "echo one" as=said',
    });
    served.box.write({ "parts/say.kdl": 'shell "echo two" as=said' });
    await served.logs("hook: reloaded");
    expect((await served.send(`${await served.url()}/wait`)).json.value).toEqual({ said: "two" });
    expect(served.log.split("other: the webhook takes")).toHaveLength(2);
  });

  test("follows a subflow", async () => {
    const calls = `actions: [{ref: call, action: core.workflow.execute, args: {workflow_alias: child, wait_strategy: wait}}]
returns: \${{ ACTIONS.call.result }}`;
    const served = await Served.start({ "flows/hook.yaml": hook("", calls), "flows/child.yaml": returning("one") });
    const wait = `${await served.url()}/wait`;
    expect((await served.send(wait)).json.value).toBe("one");
    served.box.write({ "flows/child.yaml": returning("two") });
    await eventually(async () => (await served.send(wait)).json.value === "two");
    served.box.write({ "flows/child.yaml": "actions: [{ref: [" });
    await served.logs("child.yaml has 1 error");
    expect((await served.send(wait)).json.value).toBe("two");
  });
});

describe("stopping", () => {
  test("a signal ends children, tells waiting callers, and leaves the run to the next server", async () => {
    const served = await Served.start({ "flows/hook.kdl": HELD });
    const { box } = served;
    const answer = served.send(`${await served.url()}/wait`);
    const child = Number(await eventually(() => box.has("pid") && box.read("pid")));
    expect((await served.stop()).status).toBe(143);
    expect(() => process.kill(child, 0)).toThrow("ESRCH");
    const { status, json } = await answer;
    expect([status, await served.runs()]).toMatchObject([503, [{ run_id: json.wf_exec_id, status: "interrupted" }]]);

    box.write({ go: "", "flows/hook.kdl": HELD.replace("echo last", "echo edited") });
    await (await Served.start(box)).logs(`${json.wf_exec_id} succeeded`);
    expect(box.read("steps")).toBe("first\nlast\n");
  });

  test("a server resumes its folder's runs even when the file has gone, and leaves other servers' runs", async () => {
    const served = await Served.start({ "flows/hook.kdl": HELD, "flows/a.yaml": hook(), "other/flows/b.yaml": hook() });
    const { box } = served;
    await served.send(await served.url());
    await eventually(() => box.has("pid"));
    await served.stop();
    fs.rmSync(box.path("flows/hook.kdl"));
    box.write({ go: "" });
    expect((await (await Served.start(box, [], { before: "cd other" })).stop()).stderr).not.toContain("resumed");
    await (await Served.start(box)).logs("succeeded");
    expect(box.read("steps")).toBe("first\nlast\n");
  });

  test("--drain takes no more requests, and lets runs end", async () => {
    const served = await Served.start({ "flows/hook.kdl": HELD }, ["--drain", "600"]);
    const answer = served.status(`${await served.url()}/wait`);
    await eventually(() => served.box.has("pid"));
    const ended = served.stop("SIGINT");
    await served.logs("stopping");
    await expect(served.send("/healthz", get)).rejects.toThrow("ECONNREFUSED");
    served.box.write({ go: "" });
    expect([await answer, (await ended).status]).toEqual([200, 130]);
  });

  test("a second signal ends the draining", async () => {
    const served = await Served.start({ "flows/hook.kdl": HELD }, ["--drain", "600"]);
    await served.send(await served.url());
    await eventually(() => served.box.has("pid"));
    void served.stop();
    await served.logs("stopping");
    expect((await served.stop()).stderr).toMatch(/webhook run \S+ interrupted/);
  });
});

test("the JSON log has a line for each run, and metrics count them when asked for", async () => {
  const files = { "flows/hook.yaml": hook("typo: 1", returning('"${{ 1 % TRIGGER }}"')) };
  const served = await Served.start(files, ["--log-format", "json", "--metrics"]);
  const url = await served.url();
  const { json } = await served.send(url, { headers: { "content-type": "application/jsonl" }, body: "1\n1\n0" });
  await served.logs("failed");
  expect(await served.send("/healthz", get)).toMatchObject({ status: 200, json: { status: "ok" } });
  expect((await served.send("/metrics", get)).text.split("\n")).toEqual(
    expect.arrayContaining([
      'wflow_runs_total{workflow="hook",trigger="webhook",status="succeeded"} 2',
      'wflow_run_duration_seconds_bucket{workflow="hook",le="+Inf"} 3',
      'wflow_http_requests_total{route="webhook",status="200"} 1',
      "wflow_workflows_published 1",
    ]),
  );
  const log = jsonLines((await served.stop()).stderr);
  expect(log[0]).toMatchObject({ event: "diagnostic", level: "warning", code: "unknown-key", line: 1 });
  expect(log.filter(({ event }) => event === "run")).toMatchObject([
    { run_id: json.wf_exec_ids[0], workflow: "hook", trigger: "webhook", status: "succeeded" },
    { level: "info", duration_ms: expect.any(Number) },
    { level: "error", status: "failed", error: expect.stringContaining("flows/hook.yaml:2:") },
  ]);
  expect(await (await Served.start(served.box)).status("/metrics", get)).toBe(404);
});

test("a schedule gives its inputs and slot, limits its runs, and skips overlaps when asked", async () => {
  const schedule = (args: string, rest: string) =>
    `triggers: [{type: schedule, ref: t, args: {every: 1, ${args}}}]\n${rest}`;
  const slow = "actions: [{ref: nap, action: core.transform.reshape, start_delay: 600, args: {value: 1}}]";
  const facts = '["${{ TRIGGER.n }}", "${{ ENV.workflow.trigger_type }}", "${{ ENV.workflow.time_anchor }}"]';
  const served = await Served.start({
    "flows/facts.yaml": schedule("inputs: {n: 7}", returning(facts)),
    "flows/limited.yaml": schedule("timeout: 0.1", slow),
    "flows/single.yaml": schedule("overlap: skip", slow),
  });
  await served.logs("the run timed out after 100 ms");
  await eventually(() => served.log.split("single: the schedule `t` skipped").length > 2);
  const runs = Object.groupBy(await served.runs(), ({ workflow }) => workflow);
  expect(runs["single"]).toHaveLength(1);
  const [n, trigger, anchor] = runs["facts"]?.[0].result ?? [];
  expect([n, trigger, Date.parse(anchor) % 1000]).toEqual([7, "scheduled", 0]);
});

describe("under strain", () => {
  test("past the backlog a request gets 429, and all that were taken end", async () => {
    const served = await Served.start({ "flows/hook.kdl": HELD }, ["--concurrency", "2", "--backlog", "1"]);
    const url = await served.url();
    expect([await served.status(url), await served.status(url), await served.status(url)]).toEqual([200, 200, 200]);
    expect(await served.send(url)).toMatchObject({ status: 429, headers: { "retry-after": "1" } });
    served.box.write({ go: "" });
    await eventually(() => served.log.split("succeeded").length === 4);
    expect(await served.status(`${url}/wait`)).toBe(200);
    expect(await served.runs()).toHaveLength(4);
  });

  async function connect({ port }: Served, text: string) {
    const socket = net.connect(port, "127.0.0.1").on("error", () => {});
    const heard = { text: "" };
    onTestFinished(() => void socket.destroy());
    socket.on("data", (data) => (heard.text += data)).write(text);
    await once(socket, "connect");
    return { socket, heard, closed: new Promise((resolve) => socket.on("close", () => resolve(heard.text))) };
  }
  const head = (url: string, length: number, more = "") =>
    `POST ${url} HTTP/1.1\r\nHost: test\r\nContent-Length: ${length}\r\n${more}\r\n`;

  test("callers that stall are cut off, and start nothing", async () => {
    const served = await Served.start({ "flows/hook.yaml": hook() }, ["--request-timeout", "1"]);
    const url = await served.url();
    const texts = ["", `POST ${url} HTTP/1.1\r\nHo`, `${head(url, 9)}1`, head(url, 1e12)];
    const stalled = await Promise.all(texts.map((text) => connect(served, text)));
    expect(await served.status("/healthz", get)).toBe(200);
    const answers = await Promise.all(stalled.map(({ closed }) => closed));
    expect(answers.slice(1)).toEqual([408, 408, 413].map((status) => expect.stringContaining(`HTTP/1.1 ${status}`)));
    expect(await served.runs()).toEqual([]);
  });

  test("a caller that sends all of a large body before it reads still gets its refusal", async () => {
    const served = await Served.start({ "flows/hook.yaml": hook() }, ["--max-body", "10"]);
    const size = 8_000_000;
    const { socket, closed } = await connect(served, head(await served.url(), size, "Connection: close\r\n"));
    expect(await new Promise((resolve) => socket.write(Buffer.alloc(size), resolve))).toBeFalsy();
    expect(await closed).toMatch(/^HTTP\/1.1 413[^]*limit of 10 bytes/);
  });

  test("a caller that asks first sends no body that would be refused", async () => {
    const served = await Served.start({ "flows/hook.yaml": hook() });
    const [url, asks] = [await served.url(), "Expect: 100-continue\r\n"];
    expect(await (await connect(served, head(`${url}0`, 2, asks))).closed).toMatch(/^HTTP\/1.1 401/);
    const { socket, heard } = await connect(served, head(url, 2, asks));
    await eventually(() => heard.text.startsWith("HTTP/1.1 100"));
    socket.write("{}");
    await eventually(() => heard.text.includes("wf_exec_id"));
  });

  test("a caller that hangs up does not stop its run", async () => {
    const served = await Served.start({ "flows/hook.kdl": HELD });
    const { socket, closed } = await connect(served, head(`${await served.url()}/wait`, 0));
    await eventually(() => served.box.has("pid"));
    socket.destroy();
    await closed;
    served.box.write({ go: "" });
    await served.logs("succeeded");
  });

  test("a locked store gives 503 and no run, until it is free again", async () => {
    const served = await Served.start({ "flows/hook.kdl": HELD, go: "" });
    const url = await served.url();
    using other = new DatabaseSync(`${served.box.env["WFLOW_HOME"]}/store.db`, { timeout: 10_000 });
    other.exec("BEGIN IMMEDIATE");
    const answers = await Promise.all([served.send(url), served.send("/healthz", get)]);
    expect(answers).toMatchObject([{ status: 503, headers: { "retry-after": "5" } }, { status: 503 }]);
    await served.logs("another process keeps it locked");
    other.exec("ROLLBACK");
    expect(await served.status(`${url}/wait`)).toBe(200);
    expect(served.box.read("steps")).toBe("first\nlast\n");
  });

  test("a store that cannot grow gives 503, and keeps every run that got 200", async () => {
    const served = await Served.start({ "flows/hook.yaml": hook() }, [], { before: "ulimit -f 1024" });
    const [url, body] = [await served.url(), JSON.stringify("x".repeat(20_000))];
    const answers = [];
    for (let count = 0; count < 40; count++) answers.push(await served.send(url, { body }));
    expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200, 503]));
    expect((await served.stop()).stderr).toMatch(/cannot use the store .* full/);
    const acknowledged = answers.flatMap(({ json }) => json.wf_exec_id ?? []);
    expect((await served.runs()).map(({ run_id }) => run_id).sort()).toEqual(acknowledged.sort());
  });
});
