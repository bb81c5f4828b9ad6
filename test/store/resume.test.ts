import fs from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { describe, expect, test } from "vitest";
import { eventually, Sandbox } from "../support/sandbox.ts";
import { actions, call, kill, startRig, subflow } from "./rig.ts";

describe("a killed run", () => {
  test("repeats only the step that had begun, and keeps what the clock and chance gave", async () => {
    const rig = await startRig({
      "wf.yaml": actions(
        `  - {ref: made, action: core.transform.reshape, args: {value: "\${{ FN.uuid4() }}/\${{ FN.to_isoformat(FN.now()) }}"}}`,
        call("first", "/first/${{ ACTIONS.made.result }}", "depends_on: [made]"),
        call("second", "/second", "depends_on: [first]"),
        `returns: ["/first/\${{ ACTIONS.made.result }}", "\${{ ACTIONS.first.result.data.path }}"]`,
      ),
    });
    await rig.killedAt("/second");
    expect((await rig.runOf()).status).toBe("interrupted");
    const { status, stdout } = await rig.resume();
    const [first] = rig.calls();
    expect([status, JSON.parse(stdout), rig.calls()]).toEqual([0, [first, first], [first, "/second", "/second"]]);
  });

  test("goes on inside a loop", async () => {
    const rig = await startRig({
      "wf.yaml": actions(
        "  - {ref: start, action: core.loop.start}",
        call("page", "/page/${{ ACTIONS.start.result.iteration }}", "depends_on: [start]"),
        `  - {ref: end, action: core.loop.end, depends_on: [page], args: {condition: "\${{ ACTIONS.start.result.iteration < 3 }}"}}`,
      ),
    });
    await rig.killedAt("/page/2");
    expect((await rig.resume()).status).toBe(0);
    expect(rig.calls()).toEqual(["/page/0", "/page/1", "/page/2", "/page/2", "/page/3"]);
  });

  test("goes on inside a KDL repeat, from another folder, with its fragments and variables as they were", async () => {
    const rig = await startRig({
      "wf.kdl": `workflow "Rounds" {
        vars { word "unset" }
        imports { note "lib/note.kdl" }
        repeat 3 { use note; shell "test $(wc -l < log) != 2 || test -e go || { touch stuck; sleep 60; }" }
      }`,
      "lib/note.kdl": `shell "echo {{word}} >> log"`,
    });
    const started = rig.start("run", "wf.kdl", "--var", "word=given");
    await eventually(() => rig.box.has("stuck"));
    started.child.kill("SIGTERM");
    expect((await started.ended).status).toBe(143);
    rig.box.write({ go: "" });
    for (const file of ["wf.kdl", "lib/note.kdl"]) fs.rmSync(rig.box.path(file));
    const { run_id, status } = await rig.runOf();
    expect([status, (await rig.box.bash(`cd / && wflow runs resume ${run_id}`)).status]).toEqual(["interrupted", 0]);
    expect(rig.box.read("log")).toBe("given\n".repeat(3));
  });

  test("goes on inside an action template, as that was written", async () => {
    const rig = await startRig({
      "wf.yaml": `${actions("  - {ref: both, action: tools.depot.both}")}returns: \${{ ACTIONS.both.result }}`,
      "integrations/both.yml": `type: action
definition:
  name: both
  namespace: tools.depot
  title: Both
  description: Calls twice.
  display_group: Depot
  expects: {}
  steps:
${call("one", "/one")}
${call("two", "/two")}
  returns: \${{ steps.one.result.data.path }}`,
    });
    await rig.killedAt("/two");
    fs.rmSync(rig.box.path("integrations"), { recursive: true });
    rig.broken.add("/two");
    expect((await rig.resume()).status).toBe(2);
    rig.broken.clear();
    expect([(await rig.resume()).stdout, rig.calls()]).toEqual(['"/one"\n', ["/one", "/two", "/two", "/two"]]);
    expect((await rig.show((await rig.runOf()).run_id)).steps).toMatchObject([{ ref: "both", status: "succeeded" }]);
  });

  test("keeps its place in a long wait", async () => {
    const rig = await startRig({ "wf.kdl": `workflow "Nap" { shell "touch begun"; wait "1h" }` });
    const started = rig.start("run", "wf.kdl");
    const { run_id } = await eventually(() => rig.runOf());
    await eventually(async () => (await rig.box.wflow(["runs", "show", run_id])).stdout.match(/^begun +wait/m));
    await kill(started);
    using store = new DatabaseSync(`${rig.box.env["WFLOW_HOME"]}/store.db`);
    const until = String(store.prepare("SELECT group_concat(text) AS text FROM journal").get()?.["text"]).match(
      /"until":(\d+)/,
    )?.[1];
    // As if the hour had passed meanwhile.
    store.prepare("UPDATE journal SET text = replace(text, ?, ?)").run(String(until), String(Date.now()));
    expect((await rig.resume()).status).toBe(0);
  });

  test("does not try again a failure that an error edge had handled", async () => {
    const rig = await startRig({
      "wf.yaml": actions(call("risky", "/risky"), call("fallback", "/fallback", "depends_on: [risky.error]")),
    });
    rig.broken.add("/risky");
    await rig.killedAt("/fallback");
    rig.broken.clear();
    expect((await rig.resume()).status).toBe(0);
    expect(rig.calls()).toEqual(["/risky", "/fallback", "/fallback"]);
  });

  test("still finds that its payload holds the secret, which was never stored", async () => {
    const rig = await startRig({
      "wf.yaml": actions(
        call("first", "/first"),
        call("second", "/second", `depends_on: [first], run_if: "\${{ TRIGGER.token == SECRETS.hook.TOKEN }}"`),
      ),
    });
    rig.box.env["WFLOW_SECRET_HOOK__TOKEN"] = "quince-8842";
    await rig.killedAt("/second", ["run", "wf.yaml", "--input", '{"token": "quince-8842"}']);
    await rig.resume();
    expect(rig.calls()).toEqual(["/first", "/second", "/second"]);
    expect((await rig.show((await rig.runOf()).run_id)).payload).toEqual({ token: "***" });
    expect((await rig.box.bash('grep -rc quince "$WFLOW_HOME"')).stdout).toMatch(/^(?:.*:0\n)+$/);
  });

  test("is taken up by just one of several that resume it together", async () => {
    const rig = await startRig({ "wf.yaml": actions(call("only", "/only")) });
    await rig.killedAt("/only");
    const { run_id } = await rig.runOf();
    const ended = await Promise.all([1, 2, 3].map(() => rig.box.wflow(["runs", "resume", run_id])));
    expect([ended.map(({ status }) => status).sort(), rig.calls()]).toEqual([
      [0, 1, 1],
      ["/only", "/only"],
    ]);
  });
});

test("killed again and again, a scatter of looping subflows never goes back past a step that led to another", async () => {
  const rig = await startRig({
    "wf.yaml": actions(
      "  - {ref: each, action: core.transform.scatter, args: {collection: [a, b, c]}}",
      subflow(
        "sub",
        `workflow_alias: child, wait_strategy: wait, trigger_inputs: "\${{ ACTIONS.each.result }}"`,
        "depends_on: [each]",
      ),
      `  - {ref: all, action: core.transform.gather, depends_on: [sub], args: {items: "\${{ ACTIONS.sub.result }}"}}`,
      "returns: ${{ ACTIONS.all.result }}",
    ),
    "child.yaml": actions(
      "  - {ref: start, action: core.loop.start}",
      call("page", "/${{ TRIGGER }}/${{ ACTIONS.start.result.iteration }}", "depends_on: [start]"),
      `  - {ref: end, action: core.loop.end, depends_on: [page], args: {condition: "\${{ ACTIONS.start.result.iteration < 9 }}"}}`,
      "returns: ${{ ACTIONS.page.result.data.path }}",
    ),
  });
  await rig.killedAt("/a/1");
  const { run_id } = await rig.runOf();
  for (const path of ["/b/3", "/c/5", "/a/7"].values().filter((each) => !rig.calls().includes(each)))
    await rig.killedAt(path, ["runs", "resume", run_id]);
  expect((await rig.resume()).stdout).toBe('["/a/9","/b/9","/c/9"]\n');
  for (const item of ["/a", "/b", "/c"]) {
    const pages = rig.calls().filter((path) => path.startsWith(item));
    expect([pages, new Set(pages).size]).toEqual([pages.toSorted(), 10]);
  }
  expect((await rig.list()).map(({ status }) => status)).toEqual(Array(4).fill("succeeded"));
});

describe("a failed run", () => {
  test("gives the step that failed all its attempts again", async () => {
    const rig = await startRig({
      "wf.yaml": actions(call("a", "/a"), call("b", "/b", "depends_on: [a], retry_policy: {max_attempts: 2}")),
    });
    rig.broken.add("/b");
    expect((await rig.box.wflow(["run", "wf.yaml"])).status).toBe(2);
    expect((await rig.resume()).status).toBe(2);
    rig.broken.clear();
    const { status, stdout, stderr } = await rig.resume("--json", "--trace");
    expect(stderr.match(/not repeated/g)).toHaveLength(1);
    expect([status, rig.calls()]).toEqual([0, ["/a", "/b", "/b", "/b", "/b", "/b"]]);
    expect(JSON.parse(stdout)).toMatchObject({ status: "succeeded", steps: [{ ref: "a" }, { ref: "b" }] });
  });

  test.for([
    ["for_each", actions(call("item", "/item/${{ var.n }}", `for_each: "\${{ for var.n in [0, 1, 2] }}"`))],
    [
      "a scatter",
      actions(
        "  - {ref: each, action: core.transform.scatter, args: {collection: [0, 1, 2]}}",
        call("item", "/item/${{ ACTIONS.each.result }}", "depends_on: [each]"),
        `  - {ref: all, action: core.transform.gather, depends_on: [item], args: {items: 1, error_strategy: raise}}`,
      ),
    ],
    [
      "a loop of subflows",
      actions(
        subflow(
          "all",
          `workflow_alias: item, fail_strategy: all, trigger_inputs: "\${{ var.n }}"`,
          `for_each: "\${{ for var.n in [0, 1, 2] }}"`,
        ),
      ),
    ],
  ])("runs again only the failed item of %s", async ([, text = ""]) => {
    const rig = await startRig({ "wf.yaml": text, "item.yaml": actions(call("item", "/item/${{ TRIGGER }}")) });
    rig.broken.add("/item/1");
    expect((await rig.box.wflow(["run", "wf.yaml"])).status).toBe(2);
    rig.broken.clear();
    expect((await rig.resume()).status).toBe(0);
    expect(rig.calls().sort()).toEqual(["/item/0", "/item/1", "/item/1", "/item/2"]);
  });

  test("runs again a KDL step that failed and was passed over", async () => {
    const box = new Sandbox({
      "wf.kdl": `workflow "Go on" { shell "test -e ready" on-error=continue; shell "echo once >> log" }`,
    });
    const { stdout } = await box.bash(
      "id=$(wflow run wf.kdl --json | jq -r .run_id); touch ready; wflow runs resume $id && cat log",
    );
    expect(stdout).toBe("once\n");
  });

  test("tells its error handler of each failure", async () => {
    const rig = await startRig({
      "wf.yaml": `error_handler: page\n${actions(call("work", "/work"))}`,
      "page.yaml": actions(call("page", "/page")),
    });
    rig.broken.add("/work");
    await rig.box.wflow(["run", "wf.yaml"]);
    await rig.resume();
    rig.broken.clear();
    expect((await rig.resume()).status).toBe(0);
    expect(rig.calls()).toEqual(["/work", "/page", "/work", "/page", "/work"]);
  });
});

describe("subflows", () => {
  const child = `${actions(call("one", "/one"), call("two", "/two", "depends_on: [one]"))}returns: 2.0`;
  const waiting = (ref: string, name: string, rest = "") =>
    subflow(ref, `workflow_alias: ${name}, wait_strategy: wait`, rest);

  test("are resumed with their caller, from the text that it carries, started or not", async () => {
    const rig = await startRig({
      "wf.yaml": `${actions(waiting("a", "child"), waiting("b", "later", "depends_on: [a]"))}returns: \${{ ACTIONS.a.result }}`,
      "child.yaml": child,
      "later.yaml": actions(call("three", "/three")),
    });
    await rig.killedAt("/two");
    expect((await rig.list()).map(({ status }) => status)).toEqual(["interrupted", "interrupted"]);
    for (const file of ["child.yaml", "later.yaml"]) fs.rmSync(rig.box.path(file));
    expect(await rig.resume()).toMatchObject({ status: 0, stdout: "2.0\n" });
    expect(rig.calls()).toEqual(["/one", "/two", "/two", "/three"]);
    const { run_id } = await rig.runOf();
    expect(await rig.list()).toMatchObject([
      { workflow: "later", status: "succeeded", parent_id: run_id },
      { workflow: "child", status: "succeeded", parent_id: run_id },
      { workflow: "wf", status: "succeeded", parent_id: null },
    ]);
  });

  test("that were detached are finished too, and not started twice", async () => {
    const rig = await startRig({
      "wf.yaml": actions(subflow("a", "workflow_alias: child"), call("b", "/b", "depends_on: [a]")),
      "child.yaml": child,
    });
    rig.hanging.add("/b");
    await rig.killedAt("/two");
    rig.hanging.clear();
    expect((await rig.resume()).status).toBe(0);
    expect(rig.calls().filter((path) => path !== "/b")).toEqual(["/one", "/two", "/two"]);
    expect((await rig.list()).map(({ status }) => status)).toEqual(["succeeded", "succeeded"]);
  });

  test("that another step's failure had stopped go on where they were", async () => {
    const rig = await startRig({
      "wf.yaml": actions(waiting("a", "child"), call("b", "/b", "interaction: {type: approval}")),
      "child.yaml": child,
    });
    const answer = async (approved: boolean) => {
      const { run_id } = await eventually(async () => (await rig.list()).find((run) => run.interactions.length > 0));
      await rig.box.wflow(["runs", "respond", run_id, "b", "--input", JSON.stringify({ approved })]);
    };
    rig.hanging.add("/two");
    const first = rig.start("run", "wf.yaml");
    await eventually(() => rig.calls().includes("/two"));
    await answer(false);
    expect([(await first.ended).status, (await rig.runOf("child")).status]).toEqual([2, "cancelled"]);
    rig.hanging.clear();
    const [{ status }] = await Promise.all([rig.resume(), answer(true)]);
    expect([status, rig.calls().sort()]).toEqual([0, ["/b", "/one", "/two", "/two"]]);
  });

  test("decide whether their caller is stored", async () => {
    const pure = actions("  - {ref: a, action: core.transform.reshape, args: {value: 1}}");
    const rig = await startRig({ "wf.yaml": actions(waiting("a", "child")), "child.yaml": pure });
    expect((await rig.box.wflow(["run", "wf.yaml"])).status).toBe(0);
    expect(fs.existsSync(String(rig.box.env["WFLOW_HOME"]))).toBe(false);
  });
});
