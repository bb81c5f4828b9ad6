import { expect, test } from "vitest";
import { end, faultsOf, run, start, value, x } from "./support.ts";

test("a loop fails after 100 passes, unless it is allowed more, up to 2048", async () => {
  const endless = (args = {}) => ({ actions: [start("start"), end("end < start", "True", args)] });
  const passesOf = async (args = {}) => {
    const { status, decided } = await run(endless(args));
    return [status, decided.filter(({ step }) => step.ref === "start").length];
  };
  expect(await passesOf()).toEqual(["failed", 100]);
  expect(await passesOf({ max_iterations: 2048 })).toEqual(["failed", 2048]);
  expect(faultsOf(endless({ max_iterations: 2049 }))).toEqual(["3 bad-value"]);
});

test("a graph's refs are unique slugs, and its edges lead to real actions with no circle", () => {
  const faults = (...lines: string[]) => faultsOf({ actions: lines.map((line) => value(line)) });
  expect(faults("a", "a")).toEqual(["3 duplicate-ref"]);
  expect(faults("Not-A-Slug")).toEqual(["2 bad-ref"]);
  expect(faults("a", "b < lost")).toEqual(["3 unknown-ref"]);
  expect(faults("a", "b < a.failure")).toEqual(["3 bad-edge"]);
  expect(faults("a < b", "b < a")).toEqual(["2 cycle"]);
});

test.each([
  ["admin", 95, "succeeded"],
  ["admin", 20, "skipped"],
  ["guest", 95, "skipped"],
])("run_if joins the tests of two results: %s at %i", async (role, load, status) => {
  const run_if = x('bool(ACTIONS.load.result) && ACTIONS.role.result in ["admin"] && ACTIONS.load.result >= 90');
  const { steps } = await run({
    actions: [value("role", role), value("load", load), value("act < role load", 1, { run_if })],
  });
  expect(steps["act"]).toBe(status);
});
