import { describe, expect, test } from "vitest";
import { hasRig } from "../support/rigs.ts";
import { Sandbox, WFLOW } from "../support/sandbox.ts";

const reshape = "action: core.transform.reshape";

const SURVEY = `title: Survey
actions:
  - {ref: fetch, ${reshape}, start_delay: 0.001, args: {value: [1, 0, 3]}}
  - {ref: hosts, action: core.transform.scatter, depends_on: [fetch], args: {collection: "\${{ ACTIONS.fetch.result }}"}}
  - {ref: rescue, ${reshape}, depends_on: [fetch.error], args: {value: 1}}
  - {ref: probe, ${reshape}, depends_on: [hosts], args: {value: "\${{ 6 / ACTIONS.hosts.result }}"}}
  - {ref: all, action: core.transform.gather, depends_on: [probe], args: {items: "\${{ ACTIONS.probe.result }}"}}
  - {ref: end, ${reshape}, depends_on: [all, rescue], join_strategy: any, run_if: "\${{ 1 < 2 }}", args: {value: 1}}
`;

const LOOP = `actions:
  - {ref: start, action: core.loop.start}
  - {ref: stop, action: core.loop.end, depends_on: [start], args: {condition: "\${{ False }}"}}
`;

const KDL = `workflow "Twice" {
    imports { part "part.kdl" }
    unless env="HOME" {
        use part
        else {
            repeat 2 {
                use part
            }
        }
    }
    shell "false"
    shell "true"
}
`;

const KEYLESS = `steps:
  low: {type: condition, if: trigger.n < 100}
blocks:
  pay:
    paths:
      small:
        conditions:
          - if: {expression: trigger.n, operator: gt, value: 50}
            when: failure
        steps:
          rest: {waitType: waitFor, params: {interval: second, value: 0}}
`;

const FILES = {
  "survey.yaml": SURVEY,
  "loop.yaml": LOOP,
  "twice.kdl": KDL,
  "part.kdl": 'shell "true"',
  "pay.yaml": KEYLESS,
};

const HOSTILE = 'a"] --> b["<img src=x> &amp; \\N `c` %%{init}%% _d_ \u001b[2J';
const hostile = { "w.yaml": `title: ${JSON.stringify(HOSTILE)}\n${LOOP}` };

async function draw(sandbox: Sandbox, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await sandbox.wflow(["graph", ...args]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return `\n${stdout}`;
}

const runOf = async (sandbox: Sandbox, file: string): Promise<string> =>
  JSON.parse((await sandbox.wflow(["run", file, "--json"])).stdout).run_id;

test("Mermaid shows scopes, error edges and conditions", async () => {
  expect(await draw(new Sandbox(FILES), "survey.yaml")).toMatchInlineSnapshot(`
    "
    flowchart TD
      start(["Survey"])
      step1["fetch<br>core.transform.reshape"]
      subgraph frame2 ["scatter hosts"]
        step3["hosts<br>core.transform.scatter"]
        step5["probe<br>core.transform.reshape"]
      end
      step4["rescue<br>core.transform.reshape"]
      step6["all<br>core.transform.gather"]
      step7["end<br>core.transform.reshape<br>after any one<br>if 1 #60; 2"]
      start --> step1
      step1 --> step3
      step1 -.->|"error"| step4
      step3 --> step5
      step5 --> step6
      step6 --> step7
      step4 --> step7
      linkStyle 2 stroke:#c62828
    "
  `);
});

test("the drawing for a terminal shows every dialect", async () => {
  const sandbox = new Sandbox(FILES);
  const text = (file: string) => draw(sandbox, file, "--format", "text");
  expect(await text("survey.yaml")).toMatchInlineSnapshot(`
    "
    ○    Survey
    ●─╮  fetch  core.transform.reshape
    │ ┆  ┌ scatter hosts
    ● ┆  │ hosts  core.transform.scatter
    ● ┆  │ probe  core.transform.reshape
    │ ┆  └
    │ ●  rescue  core.transform.reshape
    │ │    ← fetch: error
    ● │  all  core.transform.gather
    ●─╯  end  core.transform.reshape
           after any one
           if 1 < 2
    "
  `);
  expect(await text("loop.yaml")).toMatchInlineSnapshot(`
    "
    ○  loop
    │  ┌ loop start
    ●  │ start  core.loop.start
    │  └
    ●  stop  core.loop.end
         ↺ back to start while False
    "
  `);
  expect(await text("pay.yaml")).toMatchInlineSnapshot(`
    "
    ○  pay
    ◆  low  condition
    │    if trigger.n < 100
    │  ┌ the block pay
    │  │ ┌ the path small
    ◆  │ │ blocks.pay.small  unless trigger.n > 50
    │  │ │   ← low: true
    ●  │ │ rest  waitFor
       │ │   ← blocks.pay.small: true
       │ └
       └
    "
  `);
});

test("a stored run is drawn from the text that it had, with each instance counted", async () => {
  const sandbox = new Sandbox(FILES);
  const id = await runOf(sandbox, "survey.yaml");
  sandbox.write({ "survey.yaml": "gone" });
  const drawn = await draw(sandbox, "--run", id);
  expect(drawn).toContain('step5["probe<br>core.transform.reshape<br>1 failed, 2 succeeded"]');
  expect(drawn).toContain("class step5 failed\n");
  expect(drawn).toContain("class step4 skipped\n");
  expect(await sandbox.wflow(["graph", "loop.yaml", "--run", id])).toMatchObject({ status: 1, stdout: "" });
});

test("each use of a fragment has its own outcome", async () => {
  const sandbox = new Sandbox(FILES);
  expect(await draw(sandbox, "--run", await runOf(sandbox, "twice.kdl"), "--format", "text")).toMatchInlineSnapshot(`
    "
    ○    Twice
    ◆    unless@3  env="HOME"  [succeeded]
    │    ┌ use@4
    ├─●  │ shell@part.kdl:1  "true"  [not reached]
    │ │  │   ← unless@3: false
    │ │  └
    │ │  ┌ repeat 2 times
    │ │  │ ┌ use@7
    ● │  │ │ shell@part.kdl:1  "true"  [2 succeeded]
    │ │  │ │   ← unless@3: true
    │ │  │ └
    │ │  └
    ●─╯  shell@11  "false"  [failed]
    ●    shell@12  "true"  [not reached]
    "
  `);
});

test("a title stays text in Mermaid and on a terminal", async () => {
  const sandbox = new Sandbox(hostile);
  const [, label = ""] = /^ {2}start\(\["(.*)"\]\)$/m.exec(await draw(sandbox, "w.yaml")) ?? [];
  expect(label).not.toMatch(/["<>`%&_\\]/);
  const decoded = label.replaceAll(/#(\d+);/g, (_, code) => String.fromCodePoint(Number(code)));
  expect(decoded).toBe(HOSTILE.replace("\u001b", "\\u001b"));
  expect(await draw(sandbox, "w.yaml", "--format", "text")).not.toContain("\u001b");
});

test("what cannot be drawn is refused", async () => {
  const sandbox = new Sandbox({ "bad.yaml": "actions: []" });
  for (const args of [[], ["bad.yaml"], ["--run", "nothing"]])
    expect(await sandbox.wflow(["graph", ...args])).toMatchObject({ status: 1, stdout: "" });
});

describe.skipIf(!hasRig({ dot: "graphviz", script: "bsdutils" }))("with other programs", () => {
  test("Graphviz draws each dialect, and a title as it is written", async () => {
    const sandbox = new Sandbox({ ...FILES, ...hostile });
    const texts = async (file: string): Promise<string[]> => {
      const { stdout, stderr } = await sandbox.bash(`wflow graph ${file} --format dot | dot -Tjson`);
      expect(stderr).toBe("");
      const { objects }: { objects: { _ldraw_: { text?: string }[] }[] } = JSON.parse(stdout);
      return objects.flatMap(({ _ldraw_ }) => _ldraw_.flatMap(({ text }) => text ?? []));
    };
    expect(await texts("survey.yaml")).toEqual(expect.arrayContaining(["scatter hosts", "if 1 < 2"]));
    expect(await texts("twice.kdl")).toContain("repeat 2 times");
    expect(await texts("pay.yaml")).toContain("the path small");
    expect(await texts("w.yaml")).toContain(HOSTILE.replace("\u001b", "\\u001b"));
  });

  test("a terminal gets the drawing unasked", async () => {
    const { stdout } = await new Sandbox(FILES).bash(`script -qec "'${WFLOW}' graph loop.yaml" /dev/null`);
    expect(stdout).toContain("┌ loop start");
  });
});
