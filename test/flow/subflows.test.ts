import { describe, expect, test } from "vitest";
import { call, fetch, gather, require, resultOf, run, scatter, textOf, value, x } from "./support.ts";

const gives = (returns: unknown) => ({ actions: [value("a")], returns });
const picky = { actions: [require("positive", x("TRIGGER > 0"))], returns: x("TRIGGER") };
const waits = { wait_strategy: "wait" };
const exported = (names: string, returns: string) =>
  `${names}\ndefinition:\n${textOf(gives(returns)).replaceAll(/^/gm, "  ")}`;

describe("finding a subflow", () => {
  const files = {
    "plain.yaml": gives("plain"),
    "plain.json": '{"data": 1}',
    "one.yaml": exported("alias: 'two'\nid: wf_000000000000000000000Z", "one"),
    "two.yaml": gives("two"),
    "wf-000000000000000000000000000000ff.yml": gives("by name"),
    "twin.yaml": gives(1),
    "twin.yml": gives(2),
    "broken.yaml": { actions: [value("a < lost")] },
  };
  const seek = (args: object) =>
    run({ actions: [call("c", { ...args, ...waits })], returns: resultOf("c") }, { files });

  test.each([
    [{ workflow_alias: "plain" }, "plain"],
    [{ workflow_id: "plain" }, "plain"],
    [{ workflow_alias: "two" }, "one"],
    [{ workflow_alias: "plain", workflow_id: "two" }, "plain"],
    [{ workflow_id: "wf_000000000000000000000Z" }, "one"],
    [{ workflow_id: "wf-0000000000000000000000000000003d" }, "one"],
    [{ workflow_id: "00000000-0000-0000-0000-00000000003D" }, "one"],
    [{ workflow_id: "wf_0000000000000000000047" }, "by name"],
  ])("%j", async (args, wanted) => {
    expect((await seek(args)).result).toBe(wanted);
  });

  test.each([
    ["plian", /is named `plian`/],
    ["twin", /`twin` could be twin.yaml or twin.yml/],
    ["broken", /`broken` does not pass its check: broken.yaml:2/],
  ])("%s fails the action", async (workflow_alias, message) => {
    expect((await seek({ workflow_alias })).error?.message).toMatch(message);
  });
});

describe("calling one", () => {
  test("it has its own id and environment, and the caller's variables", async () => {
    const files = {
      "kid.yaml": {
        ...gives([x("ENV.environment"), x("VARS.team"), x("ENV.workflow.run_id")]),
        config: { environment: "own" },
      },
    };
    const actions = [
      call("a", { workflow_alias: "kid", ...waits }),
      call("b", { workflow_alias: "kid", environment: "given", ...waits }),
    ];
    const returns = [resultOf("a"), resultOf("b"), [0, 0, x("ENV.workflow.run_id")]];
    const { result } = await run(
      { actions, returns, config: { environment: "outer" } },
      { files, vars: { team: "blue" } },
    );
    expect(result.slice(0, 2)).toMatchObject([
      ["own", "blue", expect.any(String)],
      ["given", "blue", expect.any(String)],
    ]);
    expect(new Set(result.map((each: string[]) => each[2])).size).toBe(3);
  });

  test("its failed refs are the keys of the error, and a gather gets the first", async () => {
    const failing = call("c < each", { workflow_alias: "picky", trigger_inputs: 0, ...waits });
    const each = scatter("each", [0]);
    const files = { "picky.yaml": picky };
    const caught = await run(
      { actions: [each, failing, gather("all < c.error", x("ACTIONS.c.error"))], returns: resultOf("all") },
      { files },
    );
    expect(caught.result).toMatchObject([{ positive: { ref: "positive", stream_id: "<root>:0" } }]);
    const gathered = await run(
      { actions: [each, failing, gather("all < c", 1)], returns: x("ACTIONS.all.error") },
      { files },
    );
    expect(gathered.result).toMatchObject([{ ref: "positive" }]);
  });

  test("when none of its actions failed, the error is an ordinary one", async () => {
    const actions = [call("c", { workflow_alias: "kid", ...waits }), value("caught < c.error", x("ACTIONS.c.error"))];
    const { result } = await run(
      { actions, returns: resultOf("caught") },
      { files: { "kid.yaml": gives(x("1 / 0")) } },
    );
    expect(result).toMatchObject({ ref: "c", type: "ExecutionError" });
  });

  test("a detached one outlives its failed caller, and its own failure is only reported", async () => {
    const kid = { actions: [fetch("get", "/kid", { start_delay: 5 }), require("late < get", false)] };
    const actions = [call("c", { workflow_alias: "kid" }), require("bad < c", false)];
    const { requests, warnings, steps } = await run({ actions }, { files: { "kid.yaml": kid } });
    expect([steps["c"], requests, warnings]).toEqual([
      "succeeded",
      ["5 /kid"],
      ["in the detached subflow `kid`: late"],
    ]);
  });

  test("one that is waited for is cancelled with its caller", async () => {
    const actions = [call("c", { workflow_alias: "kid", ...waits }), require("bad", false, { start_delay: 1 })];
    const { requests, steps } = await run(
      { actions },
      { files: { "kid.yaml": { actions: [fetch("get", "/kid", { start_delay: 5 })] } } },
    );
    expect([requests, steps["c"]]).toEqual([[], "skipped"]);
  });

  test.each([
    [100, "succeeded"],
    [101, "failed"],
  ])("a workflow that calls itself %i deep has %s", async (payload, status) => {
    const again = call(
      "c",
      { workflow_alias: "wf", trigger_inputs: x("TRIGGER - 1"), ...waits },
      { run_if: x("TRIGGER > 0") },
    );
    expect((await run({ actions: [again] }, { payload })).status).toBe(status);
  });
});

describe("under for_each", () => {
  const kid = {
    actions: [fetch("get", `/${x("TRIGGER")}`, { start_delay: 1 }), require("positive < get", x("TRIGGER > 0"))],
    returns: x("TRIGGER"),
  };
  const over = (payload: number[], args: object) => {
    const each = call(
      "c",
      { workflow_alias: "kid", trigger_inputs: x("var.n"), ...args },
      { for_each: x("for var.n in TRIGGER") },
    );
    return run({ actions: [each], returns: resultOf("c") }, { payload, files: { "kid.yaml": kid } });
  };

  test.each([
    [{ loop_strategy: "parallel", batch_size: 1 }, ["1 /1", "1 /2", "1 /3"]],
    [{ loop_strategy: "sequential" }, ["1 /1", "2 /2", "3 /3"]],
    [{ batch_size: 2 }, ["1 /1", "1 /2", "2 /3"]],
  ])("%j", async (args, requests) => {
    expect(await over([1, 2, 3], args)).toMatchObject({ requests, result: [1, 2, 3] });
  });

  test("isolated marks a failed item", async () => {
    const marked = { is_error: true, type: "ChildWorkflowError", message: expect.stringContaining("positive") };
    expect((await over([0, 2], {})).result).toEqual([marked, 2]);
  });

  test("all lets the group end, and starts no other", async () => {
    expect(await over([0, 2, 3], { fail_strategy: "all", batch_size: 2 })).toMatchObject({
      status: "failed",
      requests: ["1 /0", "1 /2"],
    });
  });

  test("detach gives run ids", async () => {
    expect(new Set((await over([0, 2], { wait_strategy: "detach" })).result).size).toBe(2);
  });

  test("more than 4096 items start nothing", async () => {
    const { error, requests } = await over(
      Array.from({ length: 4097 }, () => 1),
      {},
    );
    expect([error?.message, requests]).toEqual([expect.stringContaining("4096"), []]);
  });
});

describe("error_handler", () => {
  const told = ["orig_wf_title", "orig_wf_id", "handler_wf_id", "trigger_type", "errors[0].ref"].map((key) =>
    x(`TRIGGER.${key}`),
  );
  const files = { "alarm.yaml": { actions: [fetch("tell", ["", ...told, x("ENV.environment")].join("/"))] } };
  const handled = { title: "Nightly", error_handler: "alarm", config: { environment: "prod" } };

  test.each([
    ["an action", { actions: [require("bad", false)] }, "bad"],
    ["returns", gives(x("1 / 0")), "None"],
    ["the payload", { ...gives(1), entrypoint: { expects: { n: { type: "int" } } } }, "None"],
  ])("hears of a failure of %s", async (_, definition, ref) => {
    const { status, requests } = await run({ ...definition, ...handled }, { files });
    expect([status, requests]).toEqual(["failed", [`0 /Nightly/wf/alarm/manual/${ref}/prod`]]);
  });

  test("one that fails is reported, and starts no other", async () => {
    const { warnings, error } = await run({ actions: [require("bad", false)], error_handler: "wf" });
    expect([warnings, error?.ref]).toEqual([["in the error handler `wf`: bad"], "bad"]);
  });

  test("one that is not found is reported", async () => {
    const { warnings } = await run({ actions: [require("bad", false)], error_handler: "lost" });
    expect(warnings).toEqual([expect.stringMatching(/did not run.*`lost`/)]);
  });
});

describe("in a dry run", () => {
  const kid = {
    entrypoint: { expects: { n: { type: "int" } } },
    actions: [fetch("get", "/kid")],
    returns: [x("TRIGGER.n"), resultOf("get")],
  };

  test("a subflow is walked with what is known, and the caller's mocks stay out of it", async () => {
    const actions = [
      fetch("get", "/a"),
      call("c < get", { workflow_alias: "kid", trigger_inputs: { n: resultOf("get") }, ...waits }),
    ];
    const walk = (mocks: Record<string, string>) =>
      run({ actions, returns: resultOf("c") }, { files: { "kid.yaml": kid }, mocks });
    expect((await walk({})).result).toEqual([expect.stringMatching(/unknown/), expect.stringMatching(/unknown/)]);
    expect((await walk({ get: "7" })).result).toEqual([7, expect.stringMatching(/unknown/)]);
    expect((await walk({ c: "mocked" })).result).toBe("mocked");
  });

  test("calls of itself that are only possible come to an end", async () => {
    const again = (ref: string) =>
      call(`${ref} < get`, { workflow_alias: "wf", ...waits }, { run_if: resultOf("get") });
    expect((await run({ actions: [fetch("get", "/a"), again("a"), again("b")] }, { mocks: {} })).status).toBe(
      "succeeded",
    );
  });

  test("no handler runs", async () => {
    expect((await run({ actions: [require("bad", false)], error_handler: "wf" }, { mocks: {} })).warnings).toEqual([]);
  });
});
