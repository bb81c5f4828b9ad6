import { describe, expect, test } from "vitest";
import { call, gather, resultOf, run, scatter, value, x } from "../flow/support.ts";
import { faultsIn, loadText } from "../support/in-memory.ts";
import { Sandbox } from "../support/sandbox.ts";

const RESHAPE = "action: core.transform.reshape";
const tracecat = (rest: string) => `actions: [{ref: a, ${RESHAPE}, args: {value: 1}}]\n${rest}`;
const keyless = (variables: string, name = "V") =>
  `variables: {${variables}}\nsteps: {a: {type: condition, if: true, extract: {v: "\${{ $${name} }}"}}}`;
const printedBy = async (text: string) =>
  (await new Sandbox({ "wf.yaml": text }).wflow(["run", "wf.yaml"])).stdout.trimEnd();

describe("unquoted values", () => {
  const VALUES = "[no, on, 0755, 1:30, 1.10, 2031-04-05]";

  test("Tracecat reads them as YAML 1.1 does, and warns of those that 1.2 reads otherwise", async () => {
    const text = tracecat(`returns: ${VALUES}`);
    expect(await printedBy(text)).toBe('[false,true,493,90,1.1,"2031-04-05"]');
    expect(faultsIn({ "wf.yaml": text })).toEqual(
      ["no", "on", "0755", "1:30"].map((each) => `2 ambiguous-yaml: ${each}`),
    );
  });

  test("Keyless reads them as YAML 1.2 does", async () => {
    expect(await printedBy(keyless(`V: ${VALUES}`))).toBe('{"a":{"v":["no","on",755,"1:30",1.1,"2031-04-05"]}}');
  });
});

describe("anchors and merges", () => {
  test("stand for a Tracecat action, its settings and its edges", async () => {
    const text = `actions:
  - &first {ref: a, ${RESHAPE}, args: &args {value: 7}, retry_policy: &policy {max_attempts: 2}}
  - {<<: *first, ref: b, depends_on: &edges [a]}
  - {ref: c, ${RESHAPE}, args: *args, retry_policy: *policy, depends_on: *edges}
returns: \${{ ACTIONS.b.result + ACTIONS.c.result }}`;
    expect(await printedBy(text)).toBe("14");
  });

  test("stand for a Keyless step and its guard, and a fault in one is told once", async () => {
    const steps = (guard: string) =>
      `steps:\n  a: &step {type: condition, if: &guard "${guard}"}\n  b: {<<: *step, on_false: continue}\n  c: {type: condition, if: *guard}`;
    expect(await printedBy(steps("1 < 2"))).toBe('{"a":{"result":true},"b":{"result":true},"c":{"result":true}}');
    expect(faultsIn({ "wf.yaml": steps("nope()") })).toEqual(["2 unknown-function: nope"]);
  });
});

test.each<[string, string, string, Record<string, string>?]>([
  ["returns", "wf.yaml", tracecat("retruns: 1")],
  ["depends_on", "wf.yaml", `actions: [{ref: a, ${RESHAPE}, args: {value: 1}, depend_on: []}]`],
  ["max_attempts", "wf.yaml", `actions: [{ref: a, ${RESHAPE}, args: {value: 1}, retry_policy: {max_atempts: 2}}]`],
  ["jira.url", "wf.yaml", tracecat("returns: ${{ VARS.jira.url }}"), { "jira.ulr": "u" }],
  ["variables", "wf.yaml", "variabels: {}\nsteps: {a: {type: condition, if: true}}"],
  ["LIMIT", "wf.yaml", keyless("LIMIT: 1", "LIMT")],
  ["LIMIT", "wf.yaml", keyless("LIMIT: 1", "LIMIT"), { LIMT: "2" }],
  ["timeout", "wf.kdl", 'workflow "T" { shell "true" timeuot=5 }'],
  ["room", "wf.kdl", 'workflow "T" { vars { room "a" }; notify "{{rooom}}" }'],
])("a misspelling of `%s` is reported with that name (%#)", (name, file, text, overrides) => {
  const hints = loadText({ [file]: text }, overrides).diagnostics.map(({ hint }) => hint);
  expect(hints).toContainEqual(expect.stringContaining(`\`${name}\``));
});

test("data that looks like a template stays data through a loop, a scatter and a subflow", async () => {
  const data = { [x("1 + 1")]: x("2 + 2") };
  const actions = [
    value("looped", x("var.item"), { for_each: x("for var.item in [TRIGGER]") }),
    scatter("each < looped", resultOf("looped")),
    call("sub < each", { workflow_alias: "kid", wait_strategy: "wait", trigger_inputs: resultOf("each") }),
    gather("all < sub", resultOf("sub")),
  ];
  const files = { "kid.yaml": { actions: [value("same", x("TRIGGER"))], returns: resultOf("same") } };
  expect((await run({ actions, returns: resultOf("all") }, { payload: data, files })).result).toEqual([data]);
});

test("a KDL payload's large integer reaches a command with every digit", async () => {
  const box = new Sandbox({ "wf.kdl": 'workflow "T" { shell "echo {{trigger.id}}" }' });
  const id = "1234567890123456789012345";
  expect((await box.wflow(["run", "wf.kdl", "--input", `{"id": ${id}}`])).stdout).toBe(`${id}\n`);
});

test("an empty secret hides nothing", async () => {
  const box = new Sandbox({ "wf.kdl": 'workflow "T" { shell "echo plain words" }' });
  expect((await box.wflow(["run", "wf.kdl"], { env: { WFLOW_SECRET_API__KEY: "" } })).stdout).toBe("plain words\n");
});
