import { expect, test } from "vitest";
import { Source } from "../../src/source/source.ts";
import { suggest } from "../../src/source/suggest.ts";
import { faultsIn } from "../support/in-memory.ts";

const MANY = Array.from({ length: 20 }, (_, index) => `filler${index}`);

test.each([
  ["PUT", ["GET", "POST"], "expected `GET` or `POST`"],
  ["PUT", ["GET", ...MANY], "the nearest name is `GET`"],
  ["get", ["GET", "POST"], "did you mean `GET`?"],
  ["kye", ["type", "key"], "did you mean `key`?"],
  ["wiat", ["that1", "wait"], "did you mean `wait`?"],
  ["nothing", MANY, undefined],
])("the hint for %s among %s", (name, candidates, hint) => {
  expect(suggest(name, candidates).hint).toBe(hint);
});

test("a column counts the characters of its own line", () => {
  const source = new Source("wf", "😀😀\na😀b\n");
  expect(["a", "b"].map((letter) => source.positionAt(source.text.indexOf(letter)))).toEqual([
    { line: 2, column: 1 },
    { line: 2, column: 3 },
  ]);
});

test.each([
  ["a block", 'wen env=CI { shell "date" as=day; use greet; else { clik } }', ["wen", "clik"]],
  ["`vars`", 'var { day "Monday" }; use greet', ["var"]],
  ["`use`", "usee greet", ["usee"]],
])("misspelling %s in KDL is one fault, whatever it would have defined", (_, steps, names) => {
  const text = `workflow "T" { imports { greet "greet.kdl" }; ${steps}; type "{{day}}" }`;
  expect(faultsIn({ "wf.kdl": text, "greet.kdl": "click" })).toEqual(names.map((name) => `1 unknown-action: ${name}`));
});
