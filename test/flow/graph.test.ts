import { describe, expect, test } from "vitest";
import { fetch, refuse, require, resultOf, run, value, x } from "./support.ts";

const never = { run_if: x("False") };

describe("edges and joins", () => {
  const parents = [value("ok"), value("off", 1, never), require("bad", false), value("caught < bad.error")];

  test.each([
    ["ok caught", "all", "succeeded"],
    ["ok off", "all", "failed"],
    ["ok off", "any", "succeeded"],
    ["off bad", "all", "skipped"],
    ["off bad", "any", "skipped"],
    ["ok.error", "all", "skipped"],
    ["ok.success bad.error", "all", "succeeded"],
    ["bad bad.error", "any", "succeeded"],
  ])("after %s, a join of %s has %s", async (edges, join_strategy, status) => {
    const { steps } = await run({ actions: [...parents, value(`join < ${edges}`, 1, { join_strategy })] });
    expect(steps["join"]).toBe(status);
  });

  test.each([
    ["dead edges skip it before run_if is evaluated", "off", "1 / 0", "skipped", undefined],
    ["a falsy run_if skips a join that cannot be met", "ok off", "0", "skipped", undefined],
    ["a join that cannot be met comes before a faulty run_if", "ok off", "1 / 0", "failed", "TaskUnreachable"],
    ["a faulty run_if fails it", "ok", "1 / 0", "failed", "ApplicationError"],
    ["the text false is truthy", "ok", "'false'", "succeeded", undefined],
  ])("%s", async (_, edges, condition, status, type) => {
    const { steps, error } = await run({ actions: [...parents, value(`it < ${edges}`, 1, { run_if: x(condition) })] });
    expect([steps["it"], error?.type]).toEqual([status, type]);
  });

  test("any is no race", async () => {
    const actions = [value("slow", 2, { start_delay: 9 }), value("quick")];
    const join = value("join < slow quick", resultOf("slow"), { join_strategy: "any" });
    expect((await run({ actions: [...actions, join], returns: resultOf("join") })).result).toBe(2);
  });

  test("an error edge handles a failure even when its target is skipped", async () => {
    const ran = await run({
      actions: [require("bad", false), value("no < bad.error", 1, never)],
      returns: x("ACTIONS.bad"),
    });
    expect(ran.result).toMatchObject({
      result: null,
      error: { ref: "bad", type: "ExecutionError", attempt: 1, stream_id: "<root>:0", children: null },
      error_typename: "ExecutionError",
    });
  });

  test("an unhandled failure cancels what waits, and starts nothing more", async () => {
    const actions = [
      fetch("slow", "/slow", { start_delay: 60 }),
      value("next < slow"),
      require("bad", false, { start_delay: 1 }),
    ];
    const { status, steps, requests } = await run({ actions });
    expect([status, steps, requests]).toEqual(["failed", { bad: "failed", slow: "skipped", next: "skipped" }, []]);
  });

  test("64 actions run together", async () => {
    const actions = Array.from({ length: 70 }, (_, index) => fetch(`a${index}`, "/a", { start_delay: 1 }));
    const { requests } = await run({ actions });
    expect(Object.groupBy(requests, (each) => each)).toMatchObject({ "1 /a": { length: 64 }, "2 /a": { length: 6 } });
  });

  test("a chain of 5,000 actions overflows no stack", async () => {
    const chain = Array.from({ length: 4999 }, (_, at) => value(`a${at + 1} < a${at}`, x(`ACTIONS.a${at}.result + 1`)));
    expect((await run({ actions: [value("a0"), ...chain].toReversed(), returns: resultOf("a4999") })).result).toBe(
      5000,
    );
  });
});

describe("retries and waits", () => {
  test("pauses double up to 100 seconds", async () => {
    const actions = [fetch("a", "/a", { retry_policy: { max_attempts: 10 } })];
    const { requests, error } = await run({ actions }, { answer: () => refuse("down") });
    expect(requests.map((each) => Number.parseInt(each))).toEqual([0, 1, 3, 7, 15, 31, 63, 127, 227, 327]);
    expect(error).toMatchObject({ attempt: 10, message: "down" });
  });

  test("max_attempts 0 is no limit", async () => {
    const actions = [fetch("a", "/a", { retry_policy: { max_attempts: 0 } })];
    const answer = (_: string, count: number) => (count < 150 ? refuse("down") : count);
    expect((await run({ actions, returns: resultOf("a") }, { answer })).result).toBe(150);
  });

  test("retry_until sees each new result, and pauses only for start_delay", async () => {
    const actions = [fetch("a", "/a", { start_delay: 5, retry_policy: { retry_until: x("ACTIONS.a.result == 3") } })];
    expect((await run({ actions }, { answer: (_, count) => count })).requests).toEqual(["5 /a", "10 /a", "15 /a"]);
  });

  test("a failure ends retry_until", async () => {
    const actions = [fetch("a", "/a", { retry_policy: { retry_until: x("False") } })];
    const { status, requests } = await run({ actions }, { answer: (_, count) => (count < 2 ? count : refuse("down")) });
    expect([status, requests.length]).toEqual(["failed", 2]);
  });

  test.each([
    ["in 10 minutes", 600],
    ["in 2h", 7200],
    ["3 days ago", 0],
    ["2001-02-03T04:05:06Z", 0],
    [x("'in 1 week'"), 604_800],
  ])("wait_until %s replaces start_delay", async (wait_until, seconds) => {
    const { requests } = await run({ actions: [fetch("a", "/a", { wait_until, start_delay: 50 })] });
    expect(requests).toEqual([`${seconds} /a`]);
  });
});

describe("for_each", () => {
  const over = (...collections: string[]) => ({
    for_each: collections.map((each, at) => x(`for var.v${at} in ${each}`)),
  });

  test.each([
    [["[1, 2]"], "var.v0", [1, 2]],
    [["[]"], "var.v0", []],
    [['{"a": 1, "b": 2}'], "var.v0", ["a", "b"]],
    [["'hi'"], "var.v0", ["h", "i"]],
    [["[1, 2, 3]", "[10, 20]"], "var.v0 + var.v1", [11, 22]],
  ])("over %j", async (collections, body, wanted) => {
    const { result } = await run({ actions: [value("a", x(body), over(...collections))], returns: resultOf("a") });
    expect(result).toEqual(wanted);
  });

  test.each([null, 3, true])("over %j it fails", async (payload) => {
    const { error } = await run({ actions: [value("a", 1, over("TRIGGER"))] }, { payload });
    expect(error?.type).toBe("ApplicationError");
  });

  test("every item is tried, and a retry runs them all again", async () => {
    const actions = [fetch("a", `/${x("var.v0")}`, { ...over("[0, 1, 2]"), retry_policy: { max_attempts: 2 } })];
    const { requests, error } = await run({ actions }, { answer: (url) => (url === "/1" ? 1 : refuse("down")) });
    expect(requests).toEqual(["0 /0", "0 /1", "0 /2", "1 /0", "1 /1", "1 /2"]);
    expect(error).toMatchObject({ type: "LoopExecutionError", message: expect.stringContaining("index 0 and 2") });
  });
});

describe("expects", () => {
  const given = (type: string, payload: unknown) =>
    run(
      { actions: [value("a")], entrypoint: { expects: { f: { type } } }, returns: x("TRIGGER.f") },
      { payload: { f: payload as null } },
    );

  test.each([
    ["int", "5.0", 5],
    ["int", true, 1],
    ["float", "2.5", 2.5],
    ["bool", "OFF", false],
    ["list[int]", ["1", 2], [1, 2]],
    ["datetime", "2030-01-02 03:04:05", "2030-01-02T03:04:05"],
    ["datetime", 1_900_000_000_000, "2030-03-17T17:46:40Z"],
    ["duration", "26:00:05", "P1DT2H5S"],
    ["int | str", "5", "5"],
    ["int | None", "5", 5],
  ])("%s takes %j", async (type, payload, wanted) => {
    expect((await given(type, payload)).result).toEqual(wanted);
  });

  test.each([
    ["str", 5],
    ["int", 1.5],
    ["bool", 2],
    ['enum["a"]', "b"],
    ["list[int]", [1, "x"]],
  ])("%s refuses %j", async (type, payload) => {
    expect(await given(type, payload)).toMatchObject({ status: "failed", decided: [] });
  });

  test("a refusal names every faulty field", async () => {
    const expects = { lost: { type: "str" }, wrong: { type: "int" }, spare: { type: "int", default: "any" } };
    const { error } = await run(
      { actions: [value("a")], entrypoint: { expects } },
      { payload: { wrong: "x", extra: 1 } },
    );
    expect(error?.message.match(/`(?:lost|wrong|spare|extra)`/g)).toEqual(["`lost`", "`wrong`", "`extra`"]);
  });
});

test.each(["'host'", "TRIGGER"])("a key that %s makes equal to another fails the action", async (key) => {
  const { error } = await run({ actions: [value("a", { [x(key)]: 1, host: 2 })] }, { payload: "host" });
  expect(error?.message).toContain("two keys come out as");
});
