import { expect, test } from "vitest";
import { Source } from "../../src/source/source.ts";
import { suggest } from "../../src/source/suggest.ts";
import { faultsIn, loadText } from "../support/in-memory.ts";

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

const said = (files: Record<string, string>) =>
  loadText(files).diagnostics.map(({ message, hint }) => [message, hint].filter(Boolean).join("; "));

test.each([
  ['shell "ls" retries="3"', '`retries` must be a whole number, not the text "3"; drop the quotes'],
  ["type 1234", "`text` must be text, not the number 1234; put it in quotes"],
  ["wait-window x timeout=-1", "`timeout` must be at least 0, not -1"],

  ["click disabled=#null", "`disabled` must be a boolean, not null; write `#true` or `#false`"],
  ["sleep 100", "did you mean `wait`?"],
  ["key ctrl-c", "join modifiers and the key with `+`"],
  ["key PgDown", "did you mean `Page_Down`?"],
  ["type {{name}}", "put a placeholder in quotes"],
  ['vars { a="1" }', "with no `=`"],
  ['shell r#"ls"#', "a raw string has no `r`"],
  ["repeat 2\n{ click }", "put `{` on the line of the node"],
  [`shell "docker inspect -f '{{json .State}}' db"`, "for literal braces"],
])("KDL's %s is answered in its own words", (steps, words) => {
  expect(said({ "wf.kdl": `workflow "T" { ${steps} }` })).toEqual([expect.stringContaining(words)]);
});

test.each([
  ["${{ length(TRIGGER) }}", "starts with `FN.`"],
  ["${{ FN.join(TRIGGER, sep=1) }}", "by position alone"],
  ["${{ TRIGGER.user-name }}", "needs quotes"],
  ["${{ TRIGGER.a.lower() }}", "a value has no methods"],
  ["${{ TRIGGER.a | upper }}", "there are no filters"],
  ["${{ TRIGGER.a === 1 }}", "write `==`"],
  ["${{ FN.now().year }}", 'index with `["name"]`'],
  ["${{ FN.uppercase(1) }}", "must be str, not int"],
  ["https://x.example/{{ TRIGGER.ip }}", "is plain text"],
  ["${{ 1 }} and ${{ TRIGGER.ip }", "is plain text"],
  ["${TRIGGER.ip}", "is plain text"],
])("Tracecat's %s is told the way out", (value, words) => {
  const text = `actions:\n- ref: a\n  action: core.transform.reshape\n  args:\n    value: ${value}`;
  expect(said({ "wf.yaml": text })).toEqual([expect.stringContaining(words)]);
});

test("Keyless names types in plain words", () => {
  const text = "name: t\nsteps:\n  a: {type: action, action: http_call, params: {url: [1]}}";
  expect(said({ "wf.yaml": text })).toEqual([expect.stringContaining("`url` must be text, not a list")]);
});
