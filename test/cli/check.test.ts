import { expect, test } from "vitest";
import { ROOT, Sandbox } from "../support/sandbox.ts";

const TYPO = 'workflow "T" {\n\tnotify "東京" bdy="b"\n}\n';
const WARNED = 'workflow "T" {\n    key Retrun\n    key Escpe\n}\n';

test("text gives the place, the fault and the way out", async () => {
  expect(await new Sandbox({ "a.kdl": TYPO }).wflow(["check", "a.kdl"])).toMatchObject({
    status: 1,
    stdout: `a.kdl:2:14: error[unknown-argument]: \`notify\` has no property \`bdy\`
  2 |     notify "東京" bdy="b"
    |                   ^^^ did you mean \`body\`?
1 error in 1 file
`,
  });
});

test("the other formats give the same place", async () => {
  const box = new Sandbox({ "a, b.kdl": TYPO });
  const printed = async (format: string) => (await box.wflow(["check", "--format", format])).stdout;
  expect(JSON.parse(await printed("json"))).toMatchObject([
    { file: "a, b.kdl", line: 2, column: 14, severity: "error", code: "unknown-argument" },
  ]);
  expect(await printed("github")).toMatch(
    /^::error file=a%2C b.kdl,line=2,col=14,endColumn=17,title=unknown-argument::/,
  );
  expect(JSON.parse(await printed("sarif")).runs[0].results[0].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: "a%2C%20b.kdl" },
    region: { startLine: 2, startColumn: 14, endLine: 2, endColumn: 17 },
  });
});

test("a folder's other files are passed over, and a fragment is checked through its workflow", async () => {
  const box = new Sandbox({
    "compose.yml": "services: {web: {image: x}}",
    "chart.yaml": "{{ if .Values }}: [",
    "ci.yml": "steps:\n  - script: make\n",
    "data.json": "[1, 2",
    "node_modules/bad.kdl": "}",
    "flows/WF.KDL": 'workflow "T" { imports { p "lib/p.kdl" }; use p }',
    "flows/lib/p.kdl": 'notify "{{nope}}"',
  });
  const found = JSON.parse((await box.wflow(["check", "--format", "json"])).stdout);
  expect(found).toMatchObject([{ file: "flows/lib/p.kdl", code: "unknown-variable" }]);
  expect((await box.wflow(["check", "compose.yml"])).stdout).toContain("not-a-workflow");
  expect(await box.wflow(["check", "gone.kdl"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("no such file"),
  });
});

test("--strict fails on a warning unless it is allowed, and a real error cannot be", async () => {
  const box = new Sandbox({ "a.kdl": WARNED });
  const statusOf = async (...flags: string[]) => (await box.wflow(["check", ...flags])).status;
  expect([
    await statusOf(),
    await statusOf("--strict"),
    await statusOf("--strict", "--allow", "unknown-key-name"),
  ]).toEqual([0, 1, 0]);
  expect((await box.wflow(["check", "--allow", "syntax"])).stderr).toContain("cannot be allowed");
});

test.each([
  ["on its own line", WARNED.replace("Retrun", "Retrun // wflow: allow unknown-key-name"), [3]],
  ["above a line", WARNED.replace("    key Escpe", "    // wflow: allow unknown-key-name\n    key Escpe"), [2]],
  ["above everything", `// About.\n\n// wflow: allow unknown-key-name\n${WARNED}`, []],
  ["inside a string", WARNED.replace("Retrun", 'Retrun comment="// wflow: allow unknown-key-name"'), [2, 3]],
])("an allow comment %s", async (_, text, lines) => {
  const { stdout } = await new Sandbox({ "a.kdl": text }).wflow(["check", "--format", "json"]);
  expect(JSON.parse(stdout).map(({ line }) => line)).toEqual(lines);
});

test("bytes that are not UTF-8 are placed, not replaced", async () => {
  const { stdout } = await new Sandbox({ "a.kdl": Buffer.from(TYPO.replace("東京", "é"), "latin1") }).wflow(["check"]);
  expect(stdout).toMatch(/^a.kdl:2:1: error\[unreadable-file\]: line 2 holds bytes that are not valid UTF-8/);
});

test("a file past the limit is refused by its figure", async () => {
  expect((await new Sandbox().bash("truncate -s 17M a.yaml; wflow check a.yaml")).stdout).toContain("limit of 16 MiB");
});

test("the fixtures have no problem", async () => {
  expect(await new Sandbox().wflow(["check", "--strict", `${ROOT}/fixtures`])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^no problems in/),
  });
});
