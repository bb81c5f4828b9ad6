import { expect, test } from "vitest";
import { yaml11 } from "../../src/parser/yaml/scalars.ts";
import { writeJson } from "../../src/value/json-write.ts";
import { faultsIn } from "../support/in-memory.ts";

const returning = (yaml: string) =>
  faultsIn({ "wf.yaml": `actions: [{ref: a, action: core.transform.reshape, args: {value: 1}}]\nreturns: ${yaml}\n` });

test.each([
  ["Off", "false"],
  ["y", '"y"'],
  ["0755", "493"],
  ["-0x1F", "-31"],
  ["1_000", "1000"],
  ["1:30", "90"],
  ["089", '"089"'],
  ["0o17", '"0o17"'],
  ["2.", "2.0"],
  ["1.0e+3", "1000.0"],
  ["1e3", '"1e3"'],
  ["2031-04-05", '"2031-04-05"'],
  ["123456789012345678901234567890", "123456789012345678901234567890"],
])("YAML 1.1 reads %s as %s", (text, json) => expect(writeJson(yaml11(text))).toBe(json));

test.each([
  ["plain and folded", "one\n  two ${{ 1 +\n\n  FN.nope() }}", 5],
  ["single-quoted", "'it''s ''so''\n  ${{ FN.nope() }}'", 3],
  ["double-quoted", '"\\"a\\"\\n\\u00e9\\U0001F600\\x20 \\\n  \\ ${{ \\"b\\" + FN.nope() }}"', 3],
  ["a literal block", "| # FN.nope\n  nope\n    ${{ FN.nope() }}", 4],
  ["a folded block", ">-\n  a\n  b\n\n  ${{\n  FN.nope() }}", 7],
])("a caret lands on the fault in text that is %s", (_, yaml, line) => {
  expect(returning(yaml)).toEqual([`${line} unknown-function: nope`]);
});

test.each([
  ["\n  a: &x ${{ FN.nope() }}\n  b: [*x, *x]", "3 unknown-function: nope"],
  ["\n  a: &x {k: 1}\n  b: {<<: *x, k: 2, k: 3}", "4 duplicate-key: k"],
  ["&x [*x]", "2 cycle: *x"],
  ["[no]", "2 ambiguous-yaml: no"],
  ["!!python/object a", "2 bad-value: a"],
  [`${"[".repeat(256)}${"]".repeat(256)}`, "2 limit: []"],
])("%j is one fault", (yaml, fault) => expect(returning(yaml)).toEqual([fault]));

test("runaway nesting is refused by the limit", () => {
  expect(returning("[".repeat(50_000) + "]".repeat(50_000))).toEqual([expect.stringMatching(/^2 limit/)]);
});

test("an allow comment counts only as a comment", () => {
  expect(returning("[no] # wflow: allow ambiguous-yaml")).toEqual([]);
  expect(returning('[no, "# wflow: allow ambiguous-yaml"]')).toEqual(["2 ambiguous-yaml: no"]);
});
