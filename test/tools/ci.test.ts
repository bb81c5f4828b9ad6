import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { hasRig } from "../support/rigs.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";

const read = (file: string) => fs.readFileSync(path.join(ROOT, file), "utf8");

test("SARIF output is valid by the SARIF 2.1.0 schema", async () => {
  // One of the schema's patterns is not valid in JavaScript's Unicode mode.
  const ajv = addFormats.default(new Ajv.default({ strict: false, allErrors: true, unicodeRegExp: false }));
  const isValid = ajv.compile(
    JSON.parse(read("node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json")),
  );
  const sandbox = new Sandbox({
    "a folder/é #1.kdl": 'workflow "W" { shel "x"; key "Retrun" }',
    "flow.yaml": "actions: [",
    "fine.kdl": 'workflow "W" { shell "x" }',
  });
  for (const [paths, count] of [
    [["."], 3],
    [[sandbox.path("a folder"), "gone.kdl"], 3],
    [["fine.kdl"], 0],
  ] as const) {
    const log = JSON.parse((await sandbox.wflow(["check", "--format", "sarif", ...paths])).stdout);
    expect(log.runs[0].results).toHaveLength(count);
    expect(isValid(structuredClone(log)) || isValid.errors).toBe(true);
    expect(isValid({ ...log, runs: [{ results: [] }] })).toBe(false);
  }
});

test.skipIf(!hasRig({ "pre-commit": "pre-commit", git: "git" }))(
  "the pre-commit hooks stop a faulty workflow",
  async () => {
    const sandbox = new Sandbox({
      "../hooks/.pre-commit-hooks.yaml": read(".pre-commit-hooks.yaml"),
      "compose.yaml": "services: {}",
    });
    await sandbox.bash(`(cd ../hooks && git init && git add . && git -c user.name=t -c user.email=t@example.com commit -m hooks)
    git init && wflow new flow.kdl && git add .`);
    const hooks = () => sandbox.bash("pre-commit try-repo ../hooks --all-files");
    expect(await hooks()).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/check\.+Passed\nwflow test\.+Passed/),
    });
    sandbox.write({ "flow.kdl": 'workflow "W" { shel "x" }' });
    expect(await hooks()).toMatchObject({ status: 1, stdout: expect.stringContaining("unknown-action") });
  },
);

test("the reference pages are as the definitions would write them", async () => {
  const script = path.join(ROOT, "scripts/write-reference.mjs");
  expect(await new Sandbox().start(process.execPath, [script, "--check"]).ended).toMatchObject({
    status: 0,
    stderr: "",
  });
});
