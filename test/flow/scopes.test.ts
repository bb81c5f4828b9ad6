import { describe, expect, test } from "vitest";
import { action, end, fetch, gather, require, resultOf, run, scatter, start, value, x } from "./support.ts";

const item = resultOf("each");
const failsOnTwo = [scatter("each", [1, 2, 3]), require("test < each", x("ACTIONS.each.result != 2"))];

describe("scatter and gather", () => {
  const failure = { ref: "test", type: "ExecutionError", stream_id: "<root>:0/each:1" };

  test.each([
    ["partition", [[1, 3], [failure]]],
    ["include", [[1, failure, 3], null]],
    ["drop", [[1, 3], null]],
  ])("error_strategy %s", async (error_strategy, wanted) => {
    const actions = [...failsOnTwo, gather("all < test", item, { error_strategy })];
    const { result, warnings } = await run({ actions, returns: [resultOf("all"), x("ACTIONS.all.error")] });
    expect(result).toMatchObject(wanted);
    expect(warnings).toEqual(["in the stream each[1]: test"]);
  });

  test("raise fails the run from any depth, whatever error edges there are", async () => {
    const inner = [
      scatter("each < outer", [1, 2]),
      ...failsOnTwo.slice(1),
      gather("all < test", item, { error_strategy: "raise" }),
    ];
    const actions = [scatter("outer", [0]), ...inner, value("caught < all.error"), gather("top < all", 1)];
    const { status, error, steps } = await run({ actions });
    expect([status, steps["top"], steps["outer[0]/caught"]]).toEqual(["failed", "skipped", "skipped"]);
    expect(error).toMatchObject({
      ref: "all",
      type: "ApplicationError",
      children: [{ address: "outer[0]/each[1]/test" }],
    });
  });

  test("a handled failure leaves its item out, and is no error", async () => {
    const actions = [...failsOnTwo, value("caught < test.error"), gather("all < test", item)];
    const { result, warnings } = await run({ actions, returns: [resultOf("all"), x("ACTIONS.all.error")] });
    expect([result, warnings]).toEqual([[[1, 3], null], []]);
  });

  test("a gather that cannot be reached gives the stream's first error", async () => {
    const actions = [...failsOnTwo, value("side < each"), gather("all < test side", item)];
    expect((await run({ actions, returns: x("ACTIONS.all.error[*].ref") })).result).toEqual(["test"]);
  });

  test("a gather's run_if and items are evaluated in each stream", async () => {
    const all = gather("all < each", x("6 / ACTIONS.each.result"), {}, { run_if: x("ACTIONS.each.result != 3") });
    const { result } = await run({ actions: [scatter("each", [0, 3, 4]), all], returns: x("ACTIONS.all") });
    expect(result).toMatchObject({
      result: [1.5],
      error: [{ ref: "all", type: "ApplicationError", stream_id: "<root>:0/each:0" }],
    });
  });

  test("a scatter that fails in a stream makes that item an error, and an inner gather's errors stay with it", async () => {
    const actions = [
      scatter("row", x("TRIGGER")),
      scatter("cell < row", resultOf("row")),
      gather("cells < cell", x("2 / ACTIONS.cell.result")),
      gather("rows < cells", [resultOf("cells"), x("ACTIONS.cells.error[*].stream_id")], { error_strategy: "include" }),
    ];
    const { result } = await run({ actions, returns: resultOf("rows") }, { payload: [[1, 0], "text"] });
    expect(result).toMatchObject([[[2], ["<root>:0/row:0/cell:1"]], { ref: "cell", stream_id: "<root>:0/row:1" }]);
  });

  test("a scatter's error edge handles nothing", async () => {
    const { status } = await run(
      { actions: [scatter("each", x("TRIGGER")), value("caught < each.error")] },
      { payload: 5 },
    );
    expect(status).toBe("failed");
  });

  test("with no items every action is still decided", async () => {
    const { steps } = await run({ actions: [scatter("each", []), value("body < each"), gather("all < body", 1)] });
    expect(steps).toEqual({ each: "succeeded", "each/body": "skipped", all: "succeeded" });
  });

  test("interval starts each stream later", async () => {
    const each = action("core.transform.scatter", "each", { collection: [7, 8, 9], interval: 3600 });
    const { requests } = await run({ actions: [each, fetch("get < each", `/${item}`)] });
    expect(requests.map((request) => Math.round(Number.parseInt(request) / 3600))).toEqual([0, 1, 2]);
  });

  test("nested streams share the bound of 64 running actions", async () => {
    const ten = Array.from({ length: 10 }, (_, index) => index);
    const actions = [scatter("a", ten), scatter("b < a", ten), fetch("get < b", "/get", { start_delay: 1 })];
    const { requests } = await run({ actions });
    expect(Object.groupBy(requests, (each) => each)).toMatchObject({
      "1 /get": { length: 64 },
      "2 /get": { length: 36 },
    });
  });

  test("100,000 items overflow no stack", async () => {
    const payload = Array.from({ length: 100_000 }, (_, index) => index);
    const actions = [scatter("each", x("TRIGGER")), gather("all < each", item)];
    expect((await run({ actions, returns: resultOf("all") }, { payload })).result).toEqual(payload);
  });
});

describe("do-while loops", () => {
  const pass = "ACTIONS.start.result.iteration";
  const after = value("after < end", "ran");
  const returns = [x(pass), resultOf("end"), resultOf("after")];

  test.each([
    ["runs until its condition is falsy", {}, {}, {}, [3, { continue: false }, "ran"]],
    ["is skipped with its start", { run_if: x("False") }, {}, {}, [null, { continue: false }, null]],
    ["is skipped on a later pass", { run_if: x(`${pass} != 1`) }, {}, {}, [1, { continue: false }, null]],
    ["breaks when all paths are skipped", {}, { run_if: x(`${pass} < 1`) }, {}, [1, { continue: false }, "ran"]],
    ["breaks on its end's run_if", {}, {}, { run_if: x(`${pass} < 2`) }, [2, { continue: false }, "ran"]],
  ])("a loop %s", async (_, onStart, onBody, onEnd, wanted) => {
    const actions = [
      start("start", onStart),
      value("body < start", 1, onBody),
      end("end < body", `${pass} < 3`, {}, onEnd),
      after,
    ];
    expect((await run({ actions, returns })).result).toEqual(wanted);
  });

  test("an error edge catches max_iterations, but not a failure in the body", async () => {
    const loop = (holds: boolean) => [
      start("start"),
      require("body < start", holds),
      end("end < body", "True", { max_iterations: 2 }),
      value("caught < end.error", [x(pass), x("ACTIONS.end.error.message")]),
    ];
    const { result } = await run({ actions: loop(true), returns: resultOf("caught") });
    expect(result).toEqual([1, expect.stringContaining("max_iterations")]);
    expect((await run({ actions: loop(false) })).error?.ref).toBe("body");
  });

  test("running again replaces an entry's error, and a skipped action keeps its entry", async () => {
    const actions = [
      start("start"),
      require("body < start", x(`${pass} > 0`)),
      value("caught < body.error", "first"),
      end("end < body caught", `${pass} < 1`),
    ];
    expect((await run({ actions, returns: [x("ACTIONS.body.error"), resultOf("caught")] })).result).toEqual([
      null,
      "first",
    ]);
  });

  test("an inner loop counts from 0 on each outer pass", async () => {
    const actions = [
      start("start"),
      start("inner < start"),
      fetch("get < inner", `/${x(pass)}/${x("ACTIONS.inner.result.iteration")}`),
      end("inner_end < get", "ACTIONS.inner.result.iteration < 1"),
      end("end < inner_end", `${pass} < 1`),
    ];
    expect((await run({ actions })).requests).toEqual(["0 /0/0", "0 /0/1", "0 /1/0", "0 /1/1"]);
  });

  test("a scatter in a loop gathers afresh, and a loop in a scatter counts for each stream", async () => {
    const actions = [
      start("outer"),
      scatter("each < outer", x("ACTIONS.all.result || [0, 2]")),
      start("start < each"),
      value("goal < start", item),
      end("end < goal", `${pass} <= ACTIONS.goal.result`),
      gather("all < end", x(pass)),
      end("outer_end < all", "ACTIONS.all.result[0] < 3"),
    ];
    expect((await run({ actions, returns: resultOf("all") })).result).toEqual([3, 5]);
  });
});

describe("in a dry run", () => {
  const dry = { mocks: {} };

  test("an unknown collection is walked once, and nothing in it fails the run", async () => {
    const actions = [fetch("list", "/l"), scatter("each < list", resultOf("list")), require("bad < each", false)];
    const all = gather("all < bad", 1, { error_strategy: "raise" });
    const { status, steps, result } = await run({ actions: [...actions, all], returns: resultOf("all") }, dry);
    expect([status, Object.keys(steps), result]).toEqual([
      "succeeded",
      ["list", "each[0]/each", "each[0]/bad", "all"],
      "<unknown: all.result>",
    ]);
  });

  test("a list is unknown while a stream may fail, and known once that is mocked", async () => {
    const definition = {
      actions: [scatter("each", [1, 2]), fetch("get < each", "/g"), gather("all < get", item)],
      returns: resultOf("all"),
    };
    expect((await run(definition, dry)).result).toMatch(/unknown/);
    expect((await run(definition, { mocks: { get: 0 } })).result).toEqual([1, 2]);
  });

  test("an unknown condition ends its loop after one pass, and what the loop left is unknown", async () => {
    const actions = [
      start("start"),
      fetch("get < start", "/g"),
      end("end < get", "ACTIONS.get.result.more"),
      value("after < end", "ran"),
    ];
    const { result, decided } = await run(
      { actions, returns: [resultOf("start"), resultOf("end"), resultOf("after")] },
      dry,
    );
    expect([decided.length, result]).toEqual([4, [expect.stringMatching(/unknown/), { continue: false }, "ran"]]);
  });

  test("a known condition is followed past effects", async () => {
    const actions = [
      start("start"),
      fetch("get < start", "/g"),
      end("end < get", "ACTIONS.start.result.iteration < 2"),
    ];
    expect((await run({ actions, returns: resultOf("start") }, dry)).result).toEqual({ iteration: 2 });
  });

  test("inside a scope that is only possible, results still flow from step to step", async () => {
    const actions = [
      fetch("ask", "/a"),
      scatter("each < ask", [4], { run_if: resultOf("ask") }),
      value("a < each", item),
      value("b < a", x("ACTIONS.a.result + 1")),
    ];
    expect((await run({ actions }, dry)).decided.at(-1)).toMatchObject({
      outcome: { result: 5 },
      premise: { expected: false },
    });
  });
});
