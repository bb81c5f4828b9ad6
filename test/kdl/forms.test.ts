import { expect, test } from "vitest";
import { Sandbox } from "../support/sandbox.ts";

const withSteps = (steps: string) => new Sandbox({ "wf.kdl": `// A comment.\nworkflow "T" {\n${steps}\n}\n` });

test("an argument may be positional or named, bare or quoted, and a duration a number or text", async () => {
  const box = withSteps(`subtitle "Only for people."
    vars { room "#daily" }
    focus Slack; focus window="Slack" // The same.
    wait 1500; wait ms=1500; wait "1.5s"; wait "250ms"; wait "2m"
    wait-window Slack timeout="2s"; wait-window Slack timeout=2000
    key ctrl+k
    type "say \\"{{room}}\\"" delay-ms=80
    notify "Pushed" body="to {{room}}"`);
  const { stderr } = await box.wflow(["dry-run", "wf.kdl", "--trace", "--var", "room=#on-call"]);
  const shown = stderr.replaceAll(/^would +\S+ +\S+ +/gm, "").replaceAll(/\n +/g, ", ");
  expect(shown.split("\n").slice(1, -2)).toEqual([
    "focus Slack",
    "focus Slack",
    "wait 1500",
    "wait 1500",
    "wait 1.5s",
    "wait 250ms",
    "wait 2m",
    'wait-window Slack, timeout "2s"',
    "wait-window Slack, timeout 2000",
    "key ctrl+k",
    'type say "#on-call", delay-ms 80',
    'notify Pushed, body "to #on-call"',
  ]);
});

test("conditions test a file, a variable and its value", async () => {
  const box = withSteps(`when file="wf.kdl" { shell "echo file" }
    when file="lost" { shell "echo never" }
    when env=MODE { shell "echo set" }
    when env=MODE equals=live { shell "echo live"; else { shell "echo not live" } }
    unless env=MODE equals=live { shell "echo unless" }`);
  const printed = async (MODE?: string) => (await box.wflow(["run", "wf.kdl"], { env: { MODE } })).stdout;
  expect(await printed("live")).toBe("file\nset\nlive\n");
  expect(await printed("test")).toBe("file\nset\nnot live\nunless\n");
  expect(await printed()).toBe("file\nnot live\nunless\n");
});

test("`timeout-ms` ends a command", async () => {
  const { status, stderr } = await withSteps('shell "sleep 600" timeout-ms=50').wflow(["run", "wf.kdl"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("timed out after 50 ms")]);
});
