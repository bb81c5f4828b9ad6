import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { faultsIn } from "../support/in-memory.ts";
import { jsonLines, Sandbox } from "../support/sandbox.ts";

const workflow = (action: string, args: string) => `
actions:
  - ref: only
    action: core.transform.${action}
    args: {${args}}
returns: \${{ ACTIONS.only.result }}
`;

const run = (action: string, args: string) =>
  new Sandbox({ "w.yaml": workflow(action, args) }).wflow(["run", "w.yaml"]);

test.each([
  ["apply", `value: [1, 2], python_lambda: "lambda v: sum(v) / 1"`, "3.0"],
  ["apply", `value: null, python_lambda: "lambda v: [v, \${{ 1 + 1 }}]"`, "[null,2]"],
  ["map", `items: [a, b], python_lambda: "lambda v: (v.upper(),)"`, '[["A"],["B"]]'],
  ["filter", `items: [0, a, "", [1], {}], python_lambda: "lambda v: v"`, '["a",[1]]'],
  ["is_in", `items: [1.0, true, "1", 2, 1], collection: [1]`, "[1.0,true,1]"],
  ["not_in", `items: [{n: 1}, {n: 2}], collection: [1], python_lambda: "lambda v: v['n']"`, '[{"n":2}]'],
  ["drop_nulls", `items: [0, null, "", [null]]`, '[0,"",[null]]'],
  ["flatten_json", `json: {a: {b: [{c: 1}, null], d: [], e: {}}}`, '{"a.b[0].c":1,"a.b[1]":null}'],
  ["flatten_json", `json: '{"a": [2.0]}'`, '{"a[0]":2.0}'],
  ["eval_jsonpaths", `json: {a: [1]}, jsonpaths: ["$.a[*]", "a[0]", b]`, '{"$.a[*]":[1],"a[0]":1,"b":null}'],
  ["deduplicate", `items: [{k: 1, a: 1, b: 1}, {k: 2}, {k: 1, a: 2}], keys: [k]`, '[{"k":1,"a":2,"b":1},{"k":2}]'],
  ["deduplicate", `items: {k: {id: null}}, keys: [k.id], persist: false`, '[{"k":{"id":null}}]'],
  ["deduplicate", `items: [], keys: [k]`, "[]"],
])("%s {%s}", async (action, args, expected) => {
  expect(await run(action, args)).toMatchObject({ status: 0, stdout: `${expected}\n` });
});

test.each([
  ["map", `items: [1, 0], python_lambda: "lambda v: 1 / v"`, "for the item at index 1, the lambda failed at `1 / v`"],
  ["apply", `value: 1, python_lambda: "lambda v: \${{ 'open' }}(v)"`, "the name `open` is not available"],
  ["is_in", `items: [{n: 1}], collection: [1]`, "a dict from `items` cannot be compared"],
  ["not_in", `items: [], collection: [[1]]`, "a list from `collection` cannot be compared"],
  ["flatten_json", `json: "[1]"`, "must hold an object"],
  ["deduplicate", `items: [{k: 1}], keys: [id]`, "the key `id` finds nothing"],
])("%s {%s} fails", async (action, args, message) => {
  expect(await run(action, args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("check points into a literal lambda, and tests literal paths and expiries", () => {
  const block = `
actions:
  - ref: only
    action: core.transform.apply
    args:
      value: 1
      python_lambda: |
        lambda v: (
          v > 1
          and isinstance(v, int)
        )
`;
  expect(faultsIn({ "w.yaml": block })).toEqual(["10 bad-value: isinstance"]);
  expect(faultsIn({ "w.yaml": workflow("is_duplicate", `item: {}, keys: ["a["], expire_seconds: 0`) })).toEqual([
    '5 will-fail: ["a["]',
    "5 bad-value: 0",
  ]);
});

describe("remembered identities", () => {
  const files = {
    "new.yaml": workflow("deduplicate", `items: "\${{ TRIGGER }}", keys: [id]`),
    "local.yaml": workflow("deduplicate", `items: "\${{ TRIGGER }}", keys: [id], persist: false`),
    "seen.yaml": workflow("is_duplicate", `item: "\${{ TRIGGER }}", keys: [other_name]`),
  };

  test("are shared by runs and workflows, whatever the keys are called", async () => {
    const { stdout } = await new Sandbox(files).bash(`
      wflow run new.yaml --input '[{"id": 1}]'
      wflow run new.yaml --input '[{"id": 1}, {"id": "1"}]'
      for id in 1 2 2; do wflow run seen.yaml --input "{\\"other_name\\": $id}"; done`);
    expect(jsonLines(stdout)).toEqual([[{ id: 1 }], [{ id: "1" }], true, false, true]);
  });

  test("are new to exactly one of the runs that meet them together", async () => {
    const { stdout } = await new Sandbox(files).wflow(["run", "seen.yaml"], {
      stdin: '{"other_name": 1}\n'.repeat(20),
    });
    expect(jsonLines(stdout).sort()).toEqual([false, ...Array(19).fill(true)]);
  });

  test("are not touched by a dry run, nor without `persist`", async () => {
    const sandbox = new Sandbox(files);
    const input = ["--input", '[{"id": 1}, {"id": 1}]'];
    expect(await sandbox.wflow(["dry-run", "new.yaml", ...input])).toMatchObject({ status: 0, stdout: "" });
    for (const command of ["dry-run", "run"]) {
      expect(await sandbox.wflow([command, "local.yaml", ...input])).toMatchObject({ stdout: '[{"id":1}]\n' });
    }
    expect(fs.readdirSync(sandbox.home)).toEqual([]);
  });
});
