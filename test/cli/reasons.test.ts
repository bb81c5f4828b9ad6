import { expect, test } from "vitest";
import { action, call, gather, scatter, textOf, value, x } from "../flow/support.ts";
import { startHttpServer } from "../support/http-server.ts";
import { Sandbox } from "../support/sandbox.ts";

test("the trace has one line for each step behind a skipped branch or an empty list, and it says why", async () => {
  const actions = [
    value("off", 1, { run_if: x("False") }),
    value("behind < off"),
    value("join < off behind"),
    scatter("each", []),
    value("body < each"),
    gather("all < body", 1),
    value("either < join all", 1, { join_strategy: "any" }),
  ];
  const { stderr } = await new Sandbox({ "wf.yaml": textOf({ actions }) }).wflow(["run", "wf.yaml", "--trace"]);
  const linesOf = (ref: string) => stderr.split("\n").filter((line) => line.split(/ +/)[1]?.endsWith(ref));
  expect(linesOf("join")).toEqual([expect.stringMatching(/^skipped .*`off` was skipped and `behind` was skipped$/)]);
  expect(linesOf("body")).toEqual([expect.stringMatching(/^skipped .*the collection of `each` is empty$/)]);
  expect(linesOf("either")).toEqual([expect.stringMatching(/^ran /)]);
});

test("a dry run shows a command with its values, and both sides of a window's test, and runs none", async () => {
  const box = new Sandbox({
    "wf.kdl": `workflow "T" {
    shell "touch captured; echo {{trigger.name}}" as=said
    when window=Mail { shell "touch inside"; else { shell "touch outside" } }
}`,
  });
  const { stderr } = await box.wflow(["dry-run", "wf.kdl", "--input", '{"name": "Ada"}']);
  expect(stderr).toMatch(/^would +said .*touch captured; echo Ada$/m);
  expect(stderr).toMatch(/^maybe .*touch inside[^]*^maybe .*touch outside/m);
  expect((await box.bash("ls")).stdout).toBe("wf.kdl\n");
});

test.each(["wait", "detach"])("a dry run sends nothing from a subflow that it would %s", async (wait_strategy) => {
  const { url, requests } = await startHttpServer();
  const box = new Sandbox({
    "wf.yaml": textOf({ actions: [call("sub", { workflow_alias: "kid", wait_strategy })] }),
    "kid.yaml": textOf({ actions: [action("core.http_request", "wipe", { method: "DELETE", url })] }),
  });
  expect((await box.wflow(["dry-run", "wf.yaml"])).stderr).toContain(`DELETE ${url}`);
  expect(requests).toEqual([]);
});
