import { expect, test } from "vitest";
import { Sandbox } from "../support/sandbox.ts";
import { resultOf, textOf, value, x } from "./support.ts";

test("an action's `environment` picks its secrets in place of the workflow's", async () => {
  const length = x("FN.length(SECRETS.api.KEY)");
  const box = new Sandbox({
    "wf.yaml": textOf({
      config: { environment: "staging" },
      actions: [value("usual", length), value("own", length, { environment: "live" })],
      returns: [x("ENV.environment"), resultOf("usual"), resultOf("own")],
    }),
  });
  await box.wflow(["secrets", "set", "api", "KEY", "--environment", "staging"], { stdin: "plum" });
  await box.wflow(["secrets", "set", "api", "KEY", "--environment", "live"], { stdin: "damson" });
  expect((await box.wflow(["run", "wf.yaml"])).stdout).toBe('["staging",4,6]\n');
});
