import { describe, expect, test } from "vitest";
import { hasRig } from "../support/rigs.ts";
import { Sandbox } from "../support/sandbox.ts";

const FILES = { "wf.kdl": 'workflow "T" { shell "echo hi" _id=greet; wait 300 _id=nap }' };

describe.skipIf(!hasRig({ script: "bsdutils" }))("on a terminal", () => {
  const onTerminal = (env = {}) =>
    new Sandbox(FILES).bash("script -qec 'stty cols 80 rows 24; wflow run wf.kdl' /dev/null", {
      env: { TERM: "xterm", ...env },
    });

  test("steps are ticked off in colour, and a wait has a spinner", async () => {
    const { stdout } = await onTerminal();
    expect(stdout).toContain("\x1b[32m✓\x1b[39m greet");
    expect(stdout).toMatch(/[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏].* wait 300/);
  });

  test("NO_COLOR is honoured", async () => {
    const { stdout } = await onTerminal({ NO_COLOR: "1" });
    expect(stdout).toContain("✓ greet");
    expect(stdout).not.toMatch(/\x1b\[[\d;]*m/);
  });
});

test("in a pipe there is no progress", async () => {
  expect(await new Sandbox(FILES).wflow(["run", "wf.kdl"])).toEqual({ status: 0, stdout: "hi\n", stderr: "" });
});
