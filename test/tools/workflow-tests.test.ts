import { describe, expect, test } from "vitest";
import { hasRig } from "../support/rigs.ts";
import { eventually, Sandbox, WFLOW } from "../support/sandbox.ts";

const TRIAGE = `actions:
  - ref: lookup
    action: core.http_request
    retry_policy: {max_attempts: 3}
    args: {method: GET, url: "https://intel.example/\${{ TRIGGER.ip }}", headers: {x-key: "\${{ SECRETS.intel.KEY }}"}}
  - ref: block
    action: core.http_request
    depends_on: [lookup]
    run_if: \${{ ACTIONS.lookup.result.data.score > 70 }}
    args: {method: POST, url: "https://fw.example", payload: {ip: "\${{ TRIGGER.ip }}", why: score}}
  - ref: apologise
    action: core.transform.reshape
    depends_on: [lookup.error]
    args: {value: sorry}
returns: \${{ ACTIONS.lookup.result.data }}
`;

const returning = (expression: string) =>
  `actions:\n  - ref: one\n    action: core.transform.reshape\n    args:\n      value: \${{ ${expression} }}\nreturns: \${{ ACTIONS.one.result }}`;

/** Each test is the inside of a YAML flow map. */
function project(workflow: string, tests: string[], file = "flow.yaml") {
  const items = tests.map((each, index) => `  - {${each.startsWith("name") ? "" : `name: t${index}, `}${each}}`);
  return new Sandbox({ [file]: workflow, "flow.test.yaml": [`workflow: ${file}`, "tests:", ...items].join("\n") });
}

const HIGH = "input: {ip: 203.0.113.9}, mocks: {lookup: {data: {score: 91}}}";

async function expectAllPass(sandbox: Sandbox, count: number, env = {}) {
  const { status, stdout, stderr } = await sandbox.wflow(["test"], { env });
  expect(stdout + stderr).toMatch(new RegExp(`^${count} passed, 0 failed$`, "m"));
  expect(status).toBe(0);
}

describe("a test passes", () => {
  test("on mocks, failures, part of the arguments, defaults and secrets in either spelling", async () => {
    const tests = [
      `${HIGH}, expect: {result: {score: 91.0}, steps: {block: {args: {payload: {why: score}, follow_redirects: false}}}}`,
      `${HIGH}, secrets: {intel: {KEY: made-up}}, expect: {steps: {lookup: {args: {headers: {x-key: made-up}}}}}`,
      `${HIGH}, secrets: {intel: {KEY: made-up}}, expect: {steps: {lookup: {args: {headers: {x-key: "***"}}}}}`,
      "fails: {lookup: slow}, expect: {result: null, steps: {lookup: {status: failed, error: slow}, apologise: {result: sorry}, block: {status: skipped}}}",
      `${HIGH}, fails: {block: denied}, expect: {error: denied}`,
      "expect: {}",
    ];
    const sandbox = project(TRIAGE, tests);
    await expectAllPass(sandbox, tests.length);
    expect(sandbox.has(`${sandbox.home}/state`)).toBe(false);
  });

  test.for([
    ["Tracecat's", returning("TRIGGER"), "flow.yaml", "[no, 010]", "[false, 8]"],
    ["KDL's", 'workflow "W" { shell "echo {{trigger}}" _id=one }', "flow.kdl", "[no, 010]", undefined],
    [
      "Keyless's",
      "steps:\n  one: {action: http_call, params: {url: 'https://a.example', body: '${{ trigger }}'}}",
      "flow.yaml",
      "[no, 0x10]",
      undefined,
    ],
  ] as const)("with its values read by %s YAML rules", async ([name, workflow, file, input, result]) => {
    const args = name === "KDL's" ? `{command: 'echo ["no",10]'}` : `{body: ["no", "0x10"]}`;
    const expected = result ? `result: ${result}` : `steps: {one: {args: ${args}}}`;
    await expectAllPass(project(workflow, [`input: ${input}, expect: {${expected}}`], file), 1);
  });

  test("with variables that keep their types, dotted or nested", async () => {
    const tests = ["vars: {limits.most: 5}", "vars: {limits: {most: 5}}"].map((vars) => `${vars}, expect: {result: 6}`);
    await expectAllPass(project(returning("VARS.limits.most + 1"), tests), 2);
  });

  test("with a KDL variable that only the test defines, a mocked condition, and a command that is never run", async () => {
    const workflow = 'workflow "W" {\n  when window=Editor _id=open { shell "touch {{file}}" _id=make }\n}';
    const tests = ["vars: {file: made}, mocks: {open: true}, expect: {steps: {make: {args: {command: touch made}}}}"];
    const sandbox = project(workflow, tests, "flow.kdl");
    await expectAllPass(sandbox, 1);
    expect(sandbox.has("made")).toBe(false);
  });

  test("past an action that needs a server", async () => {
    const workflow =
      "actions:\n  - {ref: open, action: core.cases.create_case}\nreturns: ${{ ACTIONS.open.result.id }}";
    await expectAllPass(project(workflow, ["mocks: {open: {id: 7}}, expect: {result: 7}"]), 1);
  });

  test("with a balance and a transfer mocked, and no node or key", async () => {
    const workflow = `variables: {TO: "0x70997970C51812dc3A010C7d01b50e0d17dc79C8"}
resources: {treasury: {privateKey: "\${{ secrets.treasury.KEY }}"}}
steps:
  pay:
    if: balanceCheck($TO, 'USDC', 'base') < 100
    action: transfer
    params: {to: $TO, token: USDC, chain: base, value: 250}`;
    const tests = [
      'mocks: {"balanceCheck()": 99.9, pay: {tx_hash: 0xab}}, expect: {result: {pay: {tx_hash: "0xab"}}, steps: {pay: {args: {value: 250}}}}',
      'mocks: {"balanceCheck()": 100}, expect: {steps: {pay: {status: skipped}}}',
      'mocks: {"pay:ask0": 100}, expect: {steps: {pay: {status: skipped}}}',
      'fails: {"balanceCheck()": node down}, expect: {error: node down}',
    ];
    await expectAllPass(project(workflow, tests), tests.length);
    const unmocked = await project(workflow, ["expect: {steps: {pay: {status: skipped}}}"]).wflow(["test"]);
    expect(unmocked.stdout).toContain("mock `balanceCheck()`");
  });

  test("for a run that its trigger's guard skips", async () => {
    const workflow = "trigger: {type: manual, if: trigger.go}\nsteps:\n  one: {type: condition, if: true}";
    await expectAllPass(project(workflow, ["input: {go: false}, expect: {status: skipped}"]), 1);
  });
});

describe("a test fails", () => {
  test.for([
    [`${HIGH}, expect: {result: {}}`, "at result.score\n      - expected nothing\n      + actual   91"],
    [`${HIGH}, expect: {result: null}`, '- expected null\n      + actual   {"score": 91}'],
    [`${HIGH}, expect: {result: {score: "91"}}`, '- expected "91"'],
    [`${HIGH}, expect: {steps: {block: {args: {method: PUT}}}}`, "at steps.block.args.method"],
    [`${HIGH}, expect: {steps: {block: {status: succeeded}}}`, "mock `block`"],
    [`${HIGH}, expect: {steps: {apologise: {args: {value: sorry}}}}`, "was skipped, so it has no arguments"],
    [`${HIGH}, fails: {block: denied}, expect: {}`, "`block` failed: denied"],
    [`${HIGH}, fails: {block: denied}, expect: {error: refused}`, "does not hold this text"],
    [`${HIGH}, expect: {steps: {lookup: {args: {headers: {x-key: real-one}}}}}`, "under `secrets`"],
    ["expect: {result: {score: 1}}", "mock `lookup`"],
    ["expect: {steps: {block: {status: skipped}}}", "mock `lookup`"],
    ["expect: {steps: {block: {args: {method: POST}}}}", "mock `lookup`"],
    ['mocks: {"each[0]/lookup": 1}, expect: {}', "no step ran at the address"],
  ] as const)("%s", async ([body, wanted]) => {
    const env = { WFLOW_SECRET_INTEL__KEY: "real-one" };
    const { status, stdout } = await project(TRIAGE, [`name: the name, ${body}`]).wflow(["test"], { env });
    expect(stdout).toContain("FAIL the name\n    flow.test.yaml:3:");
    expect(stdout).toContain(wanted);
    expect(stdout).toMatch(/\n0 passed, 1 failed\n$/);
    expect(status).toBe(2);
  });

  test("showing where two long texts part", async () => {
    const long = "x".repeat(5000);
    const { stdout } = await project(returning("TRIGGER"), [`input: ${long}a, expect: {result: ${long}b}`]).wflow([
      "test",
    ]);
    expect(stdout).toMatch(/- expected …x{40}b"\n.*\+ actual {3}…x{40}a"/);
  });
});

describe("nothing runs", () => {
  test.for([
    ["mocks: {lookpu: 1}, expect: {}", "did you mean `lookup`?"],
    ["expect: {steps: {blok: {status: skipped}}}", "did you mean `block`?"],
    ["expect: {reslut: 1}", "did you mean `result`?"],
    ["expect: {status: passed}", "error[bad-value]"],
    ["mocks: {lookup: 1}, fails: {lookup: x}, expect: {}", "error[conflict]"],
    ["secrets: {intel: key}, expect: {}", "a secret must be a map"],
    ["input: 1", "needs `expect`"],
    ["expect: [", "error[syntax]"],
  ] as const)("for %s", async ([body, wanted]) => {
    const ended = await project(TRIAGE, [body]).wflow(["test"]);
    expect(ended).toEqual({ status: 1, stdout: "0 passed, 0 failed\n", stderr: expect.stringContaining(wanted) });
  });

  test("with no test, a missing workflow or a faulty one", async () => {
    const sandbox = new Sandbox({ "flow.yaml": returning("FN.nope()") });
    const refusal = (text: string) => ({ status: 1, stderr: expect.stringContaining(text) });
    expect(await sandbox.wflow(["test"])).toMatchObject(refusal("no test was found"));
    expect(await sandbox.wflow(["test", "flow.yaml"])).toMatchObject(refusal("write them in flow.test.yaml"));
    for (const [name, wanted] of [
      ["gone", "flow.test.yaml:1:11: error[unreadable-file]"],
      ["flow", "unknown-function"],
    ] as const) {
      sandbox.write({ "flow.test.yaml": `workflow: ${name}.yaml\ntests: [{name: a, expect: {}}]` });
      expect(await sandbox.wflow(["test"])).toMatchObject(refusal(wanted));
    }
  });
});

test("an invalid file does not keep the others from running, and --filter picks by name", async () => {
  const sandbox = project(TRIAGE, ["name: wanted, expect: {}", "name: other, expect: {status: failed}"]);
  sandbox.write({ "deep/BAD.TEST.YML": "tests: []" });
  expect(await sandbox.wflow(["test", "--filter", "want"])).toMatchObject({
    status: 1,
    stdout: "flow.test.yaml\n  ok   wanted\n1 passed, 0 failed\n",
  });
});

test("check passes over test files in a folder, and checks one that is named", async () => {
  const sandbox = project(TRIAGE, ['mocks: {nope: {"steps": 1}}, expect: {}']);
  expect(await sandbox.wflow(["check"])).toMatchObject({ status: 0, stdout: "no problems in 1 file\n" });
  expect(await sandbox.wflow(["check", "flow.test.yaml"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("unknown-ref"),
  });
});

describe("--coverage lists what no test reached", () => {
  const coverage = async (sandbox: Sandbox) =>
    (await sandbox.wflow(["test", "--coverage"])).stdout
      .replace(/^[^]*?(?=coverage of)/, "")
      .split("\n")
      .slice(0, -2);

  test("in a graph, where a step behind an unknown does not count", async () => {
    expect(await coverage(project(TRIAGE, [`${HIGH}, expect: {}`, "expect: {}"]))).toEqual([
      "coverage of flow.yaml: 2 of 3 steps, 1 of 2 sides of conditions",
      "  flow.yaml:6:10: the condition of `block` is never false",
      "  flow.yaml:11:10: `apologise` is never reached",
    ]);
  });

  test("in KDL", async () => {
    const workflow = 'workflow "W" {\n  unless env=QUIET {\n    shell "a"\n    else { shell "b" }\n  }\n}';
    expect(await coverage(project(workflow, ["env: {QUIET: 1}, expect: {}"], "flow.kdl"))).toEqual([
      "coverage of flow.kdl: 1 of 2 steps, 1 of 2 sides of conditions",
      "  flow.kdl:2:3: the condition of `unless@2` is never false",
      "  flow.kdl:3:5: `shell@3` is never reached",
    ]);
  });

  test("in the subflows and templates that a test goes into", async () => {
    const reshape = (ref: string, more = "") =>
      `{ref: ${ref}, action: core.transform.reshape, args: {value: 1}${more}}`;
    const template = (name: string) =>
      `type: action\ndefinition:\n  {namespace: tools.t, name: ${name}, expects: {ok: {type: bool}}, returns: x, steps: [\n` +
      `  {ref: gate, action: core.require, args: {conditions: "\${{ inputs.ok }}"}},\n  ${reshape("after")}]}`;
    const workflow = `actions:
      - {ref: sub, action: core.workflow.execute, args: {workflow_alias: child, wait_strategy: wait}}
      - {ref: mocked, action: tools.t.unseen, args: {ok: true}}
      - {ref: use, action: tools.t.seen, args: {ok: "\${{ TRIGGER.ok }}"}, depends_on: [sub, mocked]}`;
    const sandbox = project(workflow, ["input: {ok: false}, mocks: {mocked: 1}, expect: {status: failed}"]);
    sandbox.write({
      "child.yaml": `actions:\n- ${reshape("first")}\n- ${reshape("second", ', run_if: "${{ TRIGGER.x }}"')}`,
      "integrations/seen.yml": template("seen"),
      "integrations/unseen.yml": template("unseen"),
    });
    expect(await coverage(sandbox)).toEqual([
      "coverage of flow.yaml: 3 of 3 steps",
      "coverage of child.yaml: 1 of 2 steps, 1 of 2 sides of conditions",
      "  child.yaml:3:9: `second` is never reached",
      "  child.yaml:3:9: the condition of `second` is never true",
      "coverage of integrations/seen.yml: 1 of 2 steps",
      "  integrations/seen.yml:5:9: `after` is never reached",
    ]);
  });

  test("in Keyless blocks", async () => {
    const workflow =
      "blocks:\n  big:\n    if: trigger.n > 1\n    steps:\n      pause: {waitType: waitFor, params: {interval: day}}";
    expect(await coverage(project(workflow, ["input: {n: 0}, expect: {}"]))).toEqual([
      "coverage of flow.yaml: 0 of 1 step, 1 of 2 sides of conditions",
      expect.stringMatching(/^ {2}flow.yaml:2:3: the condition of `.*big.*` is never true$/),
      "  flow.yaml:5:7: `pause` is never reached",
    ]);
  });
});

test.skipIf(!hasRig({ xmllint: "libxml2-utils" }))("JUnit output is XML whatever the names hold", async () => {
  const sandbox = project(TRIAGE, [
    'name: "<a> & \\"b\\" ]]> \\e\\uffff", expect: {result: "</failure>"}',
    "expect: {}",
  ]);
  sandbox.write({ "bad.test.yaml": "tests: 1" });
  const { status, stdout } = await sandbox.wflow(["test", "--format", "junit", "--coverage"]);
  const query = "concat(/*/@tests, ' ', count(//failure), ' ', count(//error), ' ', //testcase[failure]/@name)";
  const read = await sandbox.start("xmllint", ["--xpath", query, "-"], { stdin: stdout }).ended;
  expect([status, read.stdout.trim()]).toEqual([2, '3 1 1 <a> & "b" ]]> \\u001b\ufffd']);
});

test("--watch runs again when the workflow changes or a test file appears", async () => {
  const sandbox = project(returning("1"), ["expect: {result: 2}"]);
  const { child, output, ended } = sandbox.start(WFLOW, ["test", "--watch"]);
  await eventually(() => output.stdout.includes("0 passed, 1 failed"));
  sandbox.write({ "flow.yaml": returning("2") });
  await eventually(() => output.stdout.includes("1 passed, 0 failed"));
  sandbox.write({ "more.test.yaml": sandbox.read("flow.test.yaml") });
  await eventually(() => output.stdout.includes("2 passed, 0 failed"));
  child.kill("SIGINT");
  expect((await ended).status).toBe(130);
});
