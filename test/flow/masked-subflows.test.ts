import { expect, test } from "vitest";
import { Sandbox } from "../support/sandbox.ts";
import { call, resultOf, textOf, value, x } from "./support.ts";

const calling = (workflow_alias: string, more = {}) => ({
  actions: [call("sub", { workflow_alias, wait_strategy: "wait" }, more)],
  returns: resultOf("sub"),
});

const FILES = {
  "wf.yaml": textOf({ ...calling("middle", { mask_output: true }), returns: x("FN.length(ACTIONS.sub.result)") }),
  "middle.yaml": textOf(calling("inner")),
  "inner.yaml": textOf({
    actions: [
      value("pin", x("'hunter' + '2'"), { start_delay: 0.01 }),
      value("never < pin", 1, { run_if: x("ACTIONS.pin.result == ''") }),
    ],
    returns: resultOf("pin"),
  }),
};

test("mask_output on a call covers the steps of its subflows, in traces and in `runs show`", async () => {
  const box = new Sandbox(FILES);
  const ran = await box.wflow(["run", "wf.yaml", "--json", "--trace", "--trace-file", "trace"]);
  const record = JSON.parse(ran.stdout);
  expect(record.result).toBe("hunter2".length);
  const shown = await box.wflow(["runs", "show", record.run_id]);
  for (const text of [ran.stderr, box.read("trace"), shown.stdout]) {
    expect(text).toContain("pin");
    expect(text).not.toContain("hunter2");
  }
});
