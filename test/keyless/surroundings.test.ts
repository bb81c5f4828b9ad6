import { expect, test } from "vitest";
import { Sandbox } from "../support/sandbox.ts";

test("eval reads `env` from the context", async () => {
  const sandbox = new Sandbox({ "roots.json": '{"env": {"STAGE": "live"}}' });
  const { stdout } = await sandbox.wflow(["eval", "--dialect", "keyless", "--context", "roots.json", "env.STAGE"]);
  expect(stdout).toBe('"live"\n');
});

test.each(["resources.cold", "'cold'"])("balanceCheck(%s) asks that signer's chain", async (signer) => {
  const mnemonic = `${"test ".repeat(11)}junk`;
  const text = `resources:
  hot: {mnemonic: ${mnemonic}, chain: base}
  cold: {mnemonic: ${mnemonic}, index: 1, chain: optimism}
steps:
  funded: {type: condition, if: "balanceCheck(${signer}) > 1"}
`;
  const { stderr } = await new Sandbox({ "wf.yaml": text }).wflow(["run", "wf.yaml"]);
  expect(stderr).toContain("the chain `optimism` has no RPC URL");
});

test("with no context, eval has an empty payload", async () => {
  expect((await new Sandbox().wflow(["eval", "--dialect", "keyless", "trigger"])).stdout).toBe("{}\n");
});
