import { expect, test } from "vitest";
import { Sandbox } from "../support/sandbox.ts";

const KEY = "5a".repeat(32);

test("a key written in a guard is in no trace or error, not even cut short", async () => {
  const box = new Sandbox({
    "wf.yaml": `steps:
  own: {type: condition, on_false: continue, if: "addressOf('${KEY}') == trigger.who"}
  long: {type: condition, if: "trigger.who + trigger.who + trigger.who + trigger.who + addressOf('${KEY}')"}`,
  });
  const { status, stdout, stderr } = await box.wflow(["dry-run", "wf.yaml", "--trace", "--input", '{"who": 1}']);
  expect(status).toBe(2);
  expect(stderr).toContain("addressOf('****");
  expect(stdout + stderr).not.toContain("5a5a");
});

test("a key that a resource takes from the environment is masked before any step uses that", async () => {
  const box = new Sandbox({
    "wf.yaml": `resources: {wallet: "\${{ env.KEY }}", site: "\${{ env.SITE }}"}
steps: {tell: {type: condition, if: true, extract: {said: "\${{ env.KEY }} \${{ env.SITE }}"}}}`,
  });
  const { stdout } = await box.wflow(["run", "wf.yaml"], { env: { KEY, SITE: "https://desk.example" } });
  expect(stdout).toBe('{"tell":{"said":"*** https://desk.example"}}\n');
});
