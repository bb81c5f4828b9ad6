import { describe, expect, test } from "vitest";
import { faultsIn, loadText } from "../support/in-memory.ts";

const inWorkflow = (steps: string, others = {}, overrides = {}) =>
  faultsIn({ "wf.kdl": `workflow "T" {\n${steps}\n}\n`, ...others }, overrides);

describe("one step", () => {
  test.each([
    ['typ "a"', "unknown-action: typ"],
    ['type "a" delay=5', "unknown-argument: delay"],
    ['type "a" "b"', 'argument-count: "b"'],
    ["type 5", "bad-value: 5"],
    ["type", "missing-argument: type"],
    ['type "a" { note "b" }', "misplaced-node: type"],
    ['type "a" delay-ms=1 delay-ms=2', "duplicate-key: delay-ms"],
    ["click 2 button=2", "conflict: button"],
    ["click 2.0", "bad-value: 2.0"],
    ["wait 5 ms=5", "conflict: ms"],
    ['wait ms="5"', 'bad-value: "5"'],
    ['wait "1m30s"', 'bad-value: "1m30s"'],
    ["wait -1", "bad-value: -1"],
    ['shell "a" backoff="soon"', 'bad-value: "soon"'],
    ['shell "a" with="sh" shell="sh"', "conflict: shell"],
    ['shell "a" as="env.X"', 'bad-value: "env.X"'],
    ['shell "a" disabled="yes"', 'bad-value: "yes"'],
    ['focus ""', 'bad-value: ""'],
    ['key "ctrl+"', 'bad-value: "ctrl+"'],
    ["key hyper+a", "bad-value: hyper+a"],
    ["key Retrun", "unknown-key-name: Retrun"],
    ['notify "a {{b"', "bad-expression: {{"],
    ['notify "{{env.A | upper}}"', "bad-expression: {{env.A | upper}}"],
    ['notify "a\\tb \\u{1F600} {{ nope }}"', "unknown-variable: nope"],
    ["repeat 2 on-error=continue {}", "no-effect: continue"],
    ["when env=A equals=true {}", "bad-value: true"],
    ["when file=a { vars {} }", "misplaced-node: vars"],
    ['wait "never" disabled=#true', 'bad-value: "never"'],
    ['vars { pause "later" }; wait "{{pause}}"', 'bad-value: "{{pause}}"'],
    ["vars { count 3 }", "bad-value: 3"],
    ['shell "print({{env.A}})" with=python3', "unsafe-command: {{env.A}}"],
    ['shell "a" with="{{env.A}}"', "unsafe-command: {{env.A}}"],
    ['vars { job "a" }; repeat 2 { shell "{{job}}"; shell "b" as=job }', "unsafe-command: {{job}}"],
    [`shell "sudo sh -c 'rm {{env.A}}'"`, "second-shell: {{env.A}}"],
    ['shell "true; ssh host ls {{trigger.a}}"', "second-shell: {{trigger.a}}"],
    ['trigger { schedule "61 * * * *" }', 'bad-schedule: "61 * * * *"'],
    ["trigger { chrod a }", "unknown-trigger: chrod"],
    ["trigger { webhook; when window-class=a }", "misplaced-node: when"],
    ["trigger { chord a; when window-class=b window-title=c }", "conflict: c"],
    ['imports { spare "spare.kdl" }', "unused-import: spare"],
  ])("%s", (step, fault) => expect(inWorkflow(step)).toEqual([`2 ${fault}`]));

  test.each([
    "key 1",
    "key XF86AudioMute; key KP_Enter; key shift; key plus",
    'wait "1.5 SECS"; wait ".5h"; wait "0"',
    'notify "{{nope}}" disabled=#true',
    'note "{{nope"',
    "repeat 1{ click;click }",
    '/-typ "a"; type /-"a" "b" /-x=1 /-{ junk }',
    `shell "sh -c 'rm \\"$1\\"' sh {{env.A}}"`,
    'shell "print({{env.A | raw}})" with=python3',
  ])("%s is fine", (step) => expect(inWorkflow(step)).toEqual([]));
});

test("a caret lands inside a multi-line string", () => {
  expect(inWorkflow('shell """\n    echo one\n    echo {{two}}\n    """')).toEqual(["4 unknown-variable: two"]);
});

test("a misspelt step still defines what it captures", () => {
  expect(inWorkflow('shel "a" as=x\nnotify "{{x}}"')).toEqual(["2 unknown-action: shel"]);
});

test("--var defines a name, and one that nothing reads is reported with the nearest", () => {
  const { diagnostics } = loadText({ "wf.kdl": 'workflow "T" { notify "{{size}}" }' }, { size: "1", sise: "2" });
  expect(diagnostics).toMatchObject([{ code: "unused-variable", hint: "did you mean `size`?" }]);
});

test("a fragment's fault is placed in its own file, once however often it is used", () => {
  const texts = { "wf.kdl": 'workflow "T" { imports { a "a.kdl" }; use a; use a }', "a.kdl": "\n\nklick" };
  expect(loadText(texts).diagnostics.map(({ span }) => span.source.path)).toEqual(["a.kdl"]);
  expect(faultsIn(texts)).toEqual(["3 unknown-action: klick"]);
});

test("a fragment alone is checked but for its names", () => {
  expect(faultsIn({ "a.kdl": 'use other\nnotify "{{x}}"\nwait "x"' })).toEqual(['3 bad-value: "x"']);
});

test("uses that multiply are refused without being expanded", () => {
  const levels = Array.from({ length: 30 }, (_, level) => level);
  const fragments = Object.fromEntries(
    levels.map((n) => [`f${n}.kdl`, n === 29 ? "click" : `use f${n + 1}; use f${n + 1}`]),
  );
  expect(inWorkflow(`imports { ${levels.map((n) => `f${n} "f${n}.kdl"`).join("; ")} }\nuse f0`, fragments)).toEqual([
    "1 limit: workflow",
  ]);
});

test("blocks nest to the limit and no further", () => {
  const nested = (depth: number) => inWorkflow("repeat 1 {".repeat(depth) + "}".repeat(depth));
  expect(nested(255)).toEqual([]);
  expect(nested(256)).toEqual(["2 limit: "]);
});

test.each([
  ['shell "grep \\d"', "raw string"],
  ['shell "open', "never closed"],
  ["wait 5s", "needs quotes"],
  ["when env=A {} else {}", "inside the block"],
  ["# comment", "`//`"],
  ["repeat 2 {", "never closed"],
])("the syntax error in %s says the way out", (step, words) => {
  const [fault] = loadText({ "wf.kdl": `workflow "T" {\n${step}\n}\n` }).diagnostics;
  expect(fault?.code).toBe("syntax");
  expect(`${fault?.message} ${fault?.hint}`).toContain(words);
});
