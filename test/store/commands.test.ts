import fs from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { describe, expect, test } from "vitest";
import { eventually, jsonLines, Sandbox } from "../support/sandbox.ts";
import { actions, call, kill, startRig, subflow } from "./rig.ts";

const HELLO = { "wf.kdl": `workflow "Hello" { shell "echo hello >> log" }` };

describe("storing", () => {
  test("--no-store and dry runs write nothing, and nor does looking", async () => {
    const box = new Sandbox(HELLO);
    const script = "wflow run wf.kdl --no-store && wflow dry-run wf.kdl && wflow runs list && wflow runs prune";
    expect((await box.bash(script)).status).toBe(0);
    expect([box.read("log"), fs.readdirSync(box.home)]).toEqual(["hello\n", []]);
  });

  test("processes that share a new store lose no run, and keep its text once", async () => {
    const box = new Sandbox(HELLO);
    await box.bash("for n in 1 2 3 4 5 6; do seq 5 | wflow run wf.kdl --stdin & done; wait");
    const runs = jsonLines((await box.wflow(["runs", "list", "--json"])).stdout);
    expect(runs.map(({ status }) => status)).toEqual(Array(30).fill("succeeded"));
    using store = new DatabaseSync(`${box.env["WFLOW_HOME"]}/store.db`);
    expect(store.prepare("SELECT text FROM texts").all()).toEqual([{ text: HELLO["wf.kdl"] }]);
  });

  test("a secret that --var passes on is stored by name, and read afresh", async () => {
    const box = new Sandbox({
      "wf.kdl": `workflow "Token" { vars { token "" }; shell "test -e ready && echo {{token}} > seen" }`,
    });
    box.env["WFLOW_SECRET_API__TOKEN"] = "damson-7310";
    await box.bash('wflow run wf.kdl --var token="key $WFLOW_SECRET_API__TOKEN"; touch ready');
    expect((await box.bash('grep -rl damson "$WFLOW_HOME"')).status).toBe(1);
    await box.bash("wflow runs resume $(wflow runs list --json | jq -r .run_id)");
    expect(box.read("seen")).toBe("key damson-7310\n");
  });

  test("when the store cannot be written nothing runs, and the way out is given", async () => {
    const box = new Sandbox(HELLO);
    // Past this size a write fails as it does on a full disk.
    const { status, stderr } = await box.bash("trap '' XFSZ; ulimit -f 8; wflow run wf.kdl");
    expect([status, box.has("log")]).toEqual([1, false]);
    expect(stderr).toMatch(/cannot use the store .*full[^]*--no-store/);
    expect((await box.wflow(["run", "wf.kdl"])).status).toBe(0);
  });

  test("when it fills up in mid-run no further step starts, and the run can be resumed", async () => {
    const box = new Sandbox({
      "wf.kdl": `workflow "Large" { shell "seq 100000" as=many; shell "touch reached" }`,
    });
    const { status, stderr } = await box.bash("trap '' XFSZ; ulimit -f 400; wflow run wf.kdl");
    expect([status, box.has("reached")]).toEqual([2, false]);
    expect(stderr).toContain("cannot use the store");
    await box.bash("wflow runs resume $(wflow runs list --json --status interrupted | jq -r .run_id)");
    expect(box.has("reached")).toBe(true);
  });

  test("ended runs go after WFLOW_KEEP_DAYS, or when pruned, and unfinished ones stay", async () => {
    const rig = await startRig({ "wf.yaml": actions(call("a", "/a")), "other.yaml": actions(call("b", "/b")) });
    const workflows = async () => (await rig.list()).map(({ workflow }) => workflow);
    await rig.killedAt("/a");
    await rig.box.bash("wflow run other.yaml; wflow run other.yaml; wflow runs prune");
    expect(await workflows()).toEqual(["other", "other", "wf"]);
    const old = (await rig.runOf("other")).run_id;
    await rig.box.bash("WFLOW_KEEP_DAYS=0 wflow run other.yaml");
    expect((await rig.list()).map(({ run_id }) => run_id)).not.toContain(old);
    await rig.box.wflow(["runs", "prune", "--keep-days", "0"]);
    expect(await workflows()).toEqual(["wf"]);
    expect((await rig.box.bash("WFLOW_KEEP_DAYS=soon wflow run other.yaml")).stderr).toContain("WFLOW_KEEP_DAYS is");
  });
});

test("show reads like the trace, through subflows and resumptions", async () => {
  const rig = await startRig({
    "wf.yaml": actions(
      `  - {ref: pick, action: core.transform.reshape, args: {value: "\${{ TRIGGER.id }}"}}`,
      call("never", "/never", `run_if: "\${{ TRIGGER.id < 0 }}"`),
      subflow("sub", "workflow_alias: child, wait_strategy: wait", "depends_on: [pick]"),
    ),
    "child.yaml": actions(call("ask", "/ask")),
  });
  const show = async () => (await rig.box.wflow(["runs", "show", (await rig.runOf()).run_id])).stdout;
  await rig.killedAt("/ask", ["run", "wf.yaml", "--input", '{"id": 12345678901234567890}']);
  expect(await show()).toMatch(/interrupted[^]*sub \| begun +ask +child.yaml:2 +core.http_request GET[^]*runs resume/);
  await rig.resume();
  const shown = await show();
  expect(shown).toMatch(/^ran +pick +wf.yaml:2 +core.transform.reshape -> 12345678901234567890 /m);
  expect(shown).toMatch(/^skipped +never +wf.yaml:3 +run_if is false: TRIGGER.id < 0/m);
  expect(shown.match(/^(?:ran|resumed|skipped| +sub \| \w+) +\w+/gm)?.map((row) => row.split(/ +/).at(-1))).toEqual([
    "pick",
    "never",
    "ask",
    "at",
    "sub",
  ]);
  const { run_id } = await rig.runOf();
  expect(await rig.show(run_id)).toMatchObject({
    status: "succeeded",
    subflows: [(await rig.runOf("child")).run_id],
    steps: [{ ref: "pick" }, { ref: "never", status: "skipped" }, { ref: "sub", status: "succeeded" }],
  });
});

describe("cancel", () => {
  const files = {
    "wf.yaml": actions(subflow("a", "workflow_alias: child, wait_strategy: wait")),
    "child.yaml": actions(call("slow", "/slow")),
  };

  test("stops a run in another process, with the subflow that it waits for, for good", async () => {
    const rig = await startRig(files);
    rig.hanging.add("/slow");
    const started = rig.start("run", "wf.yaml");
    await eventually(() => rig.calls().length);
    expect((await rig.resume()).stderr).toContain("is still running");
    const cancel = async () => rig.box.wflow(["runs", "cancel", (await rig.runOf()).run_id]);
    expect([(await cancel()).status, (await started.ended).status]).toEqual([0, 2]);
    expect((await rig.list()).map(({ status }) => status)).toEqual(["cancelled", "cancelled"]);
    expect([(await cancel()).status, (await rig.resume()).status]).toEqual([1, 1]);
  });

  test("ends an interrupted run and its subflow", async () => {
    const rig = await startRig(files);
    await rig.killedAt("/slow");
    await rig.box.wflow(["runs", "cancel", (await rig.runOf()).run_id]);
    expect((await rig.list()).map(({ status }) => status)).toEqual(["cancelled", "cancelled"]);
  });
});

describe("respond", () => {
  const asking = `${actions(call("ask", "/ask", "interaction: {type: response}"))}returns: \${{ ACTIONS.ask.interaction }}`;

  test("the command that a waiting run prints gives it its answer", async () => {
    const rig = await startRig({ "wf.yaml": asking });
    const { output, ended } = rig.start("run", "wf.yaml");
    const [, id = ""] = await eventually(() => output.stderr.match(/wflow runs respond (\S+) ask/));
    const respond = (ref: string, input: string) => rig.box.wflow(["runs", "respond", id, ref, "--input", input]);
    expect(await respond("other", "{}")).toMatchObject({ status: 1, stderr: expect.stringContaining("at `ask`") });
    expect(await respond("ask", "[]")).toMatchObject({ status: 1, stderr: expect.stringContaining("JSON object") });
    expect((await respond("ask", '{"score": 1.0}')).status).toBe(0);
    expect(await ended).toMatchObject({ status: 0, stdout: '{"score":1.0}\n' });
    expect((await respond("ask", "{}")).status).toBe(1);
  });

  test("an approval's time runs on while no process has the run", async () => {
    const rig = await startRig({
      "wf.yaml": actions(call("ask", "/ask", "interaction: {type: approval, timeout: 3600}")),
    });
    const started = rig.start("run", "wf.yaml");
    await eventually(() => started.output.stderr.includes("runs respond"));
    await kill(started);
    using store = new DatabaseSync(`${rig.box.env["WFLOW_HOME"]}/store.db`);
    store.exec("UPDATE records SET value = json_set(value, '$.askedAt', 1) WHERE space = 'interaction'");
    const late = await rig.box.wflow([
      "runs",
      "respond",
      (await rig.runOf()).run_id,
      "ask",
      "--input",
      '{"approved": true}',
    ]);
    expect(await rig.resume()).toMatchObject({ status: 2, stderr: expect.stringContaining("timed out after 1 h") });
    expect([late.status, rig.calls()]).toEqual([1, []]);
  });

  test("a subflow's question outlives its process, and is answered by id through its caller", async () => {
    const rig = await startRig({
      "wf.yaml": `${actions(subflow("a", "workflow_alias: child, wait_strategy: wait"))}returns: \${{ ACTIONS.a.result }}`,
      "child.yaml": asking,
    });
    const started = rig.start("run", "wf.yaml");
    const { id } = await eventually(async () => (await rig.runOf("child"))?.interactions[0]);
    await kill(started);
    const answered = await rig.box.wflow(["runs", "respond", (await rig.runOf()).run_id, id, "--input", '{"a": 1}']);
    expect(answered.stderr).toContain("the run is interrupted");
    expect([(await rig.resume()).stdout, rig.calls()]).toEqual(['{"a":1}\n', ["/ask"]]);
  });
});

test.for(["show", "resume", "cancel"])("%s names an id that no run has", async (command) => {
  const { status, stderr } = await new Sandbox().wflow(["runs", command, "nonesuch"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("no stored run has the id `nonesuch`")]);
});

test("a run that is not stored offers no command to answer it", async () => {
  const { box } = await startRig({
    "wf.yaml": actions(call("ask", "/", "interaction: {type: approval, timeout: 0.2}")),
  });
  const { stderr } = await box.wflow(["run", "wf.yaml", "--no-store"]);
  expect(stderr).toContain("only a terminal can answer it");
  expect(stderr).not.toContain("runs respond");
});
