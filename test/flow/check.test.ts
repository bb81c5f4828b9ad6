import { expect, test } from "vitest";
import { faultsIn } from "../support/in-memory.ts";
import {
  action,
  type Action,
  call,
  end,
  faultsOf,
  gather,
  resultOf,
  run,
  scatter,
  start,
  value,
  x,
} from "./support.ts";

const spread = [scatter("each", [1]), value("item < each"), gather("all < item", resultOf("item"))];
const loop = [start("start"), value("body < start"), end("end < body", "False")];
const approval = (more: object) => ({ interaction: { type: "approval", ...more } });

test.each<[string, Action[], string[]]>([
  ["a scatter needs no gather", spread.slice(0, 2), []],
  [
    "dependencies in two scopes",
    [value("top"), ...spread.slice(0, 2), value("mixed < top item"), gather("all < mixed", 1)],
    ["5 bad-scope"],
  ],
  ["a gather at the root", [value("a"), gather("all < a", resultOf("a"))], ["3 bad-scope"]],
  ["a gather that depends on nothing", [gather("all", 1)], ["2 bad-scope"]],
  ["a gather that closes a loop", [...loop.slice(0, 2), gather("all < body", 1)], ["4 bad-scope"]],
  [
    "an end that closes a scatter",
    [start("start"), scatter("each < start", [1]), end("end < each", "False")],
    ["4 bad-scope"],
  ],
  ["a second gather", [...spread, gather("more < each", 1)], ["5 bad-scope"]],
  ["a second end", [...loop, value("side < start"), end("more < side", "False")], ["6 bad-scope"]],
  ["an end that joins both edges of an action", [...loop.slice(0, 2), end("end < body body.error", "False")], []],
  ["a loop with no end", loop.slice(0, 2), ["2 open-loop"]],
  ["a branch that never reaches the end", [...loop, value("side < start"), value("last < side")], ["6 open-loop"]],
  [
    "a branch that reaches the end by an error edge alone",
    [...loop.slice(0, 2), value("side < start"), end("end < body side.error", "False")],
    ["4 open-loop"],
  ],
  [
    "a misspelt scatter is one fault",
    [action("core.transform.scater", "each", {}), ...spread.slice(1)],
    ["2 unknown-action"],
  ],
  [
    "a misspelt end is one fault",
    [...loop.slice(0, 2), action("core.loop.ned", "end < body", {})],
    ["4 unknown-action"],
  ],
  [
    "an end's misspelt edge is one fault",
    [...loop.slice(0, 2), end("end < bdy", "ACTIONS.body.result")],
    ["4 unknown-ref"],
  ],
  [
    "a misspelt edge in a loop is one fault",
    [start("start"), value("body < strat", resultOf("body")), end("end < body", "False")],
    ["3 unknown-ref"],
  ],
  [
    "a cycle in a loop is one fault",
    [start("start"), value("a < start b"), value("b < a"), end("end < b", "False")],
    ["3 cycle"],
  ],
  ["a read into a scatter", [...spread, value("after < all", resultOf("each"))], ["5 out-of-scope"]],
  ["a read into a loop", [...loop, value("after < end", resultOf("body"))], ["5 loop-leak"]],
  ["a read into a loop that is not waited for", [...loop, value("beside", resultOf("body"))], ["5 not-upstream"]],
  [
    "reads of itself and of a later action in a loop",
    [start("start"), value("a < start", [resultOf("a"), resultOf("b")]), value("b < a"), end("end < b", "False")],
    [],
  ],
  [
    "a condition that reads outside",
    [value("top"), start("start < top"), end("end < start", "ACTIONS.top.result")],
    ["4 out-of-scope"],
  ],
  [
    "an end's run_if that reads outside",
    [value("top"), start("start < top"), end("end < start", "False", {}, { run_if: resultOf("top") })],
    [],
  ],
  [
    "a condition that reads a nested loop",
    [
      start("start"),
      start("in < start"),
      end("out < in", "False"),
      end("end < out", "ACTIONS.in.result || ACTIONS.out.result"),
    ],
    ["5 out-of-scope"],
  ],
  [
    "a condition that is no expression",
    [start("start"), end("end < start", "", { condition: true })],
    ["3 not-an-expression"],
  ],
  [
    "max_iterations out of range",
    [start("start"), end("end < start", "False", { max_iterations: 0 })],
    ["3 bad-value"],
  ],
  [
    "error edges that are never followed",
    [...spread, value("a < each.error"), value("b < all.error")],
    ["5 dead-edge", "6 dead-edge"],
  ],
  [
    "keys with no effect on a scatter",
    [scatter("each", [1], { start_delay: 1, retry_policy: { max_attempts: 2 } })],
    ["2 no-effect", "2 no-effect"],
  ],
  [
    "an export's defaults",
    [scatter("each", [1], { start_delay: 0, join_strategy: "all", retry_policy: { max_attempts: 1, timeout: 300 } })],
    [],
  ],
  ["a subflow with no name", [call("c", {})], ["2 missing-argument"]],
  ["a subflow's misspelt argument is one fault", [call("c", { workflow_alais: "wf" })], ["2 unknown-argument"]],
  ["a subflow that is not found", [call("c", { workflow_alias: "lost" })], ["2 unknown-workflow"]],
  ["a subflow whose name is computed", [call("c", { workflow_alias: x("TRIGGER.name"), workflow_id: "lost" })], []],
  [
    "settings that a subflow does not use",
    [call("c", { workflow_alias: "wf", batch_size: 2 }, { retry_policy: { timeout: 5 } })],
    ["2 no-effect", "2 no-effect"],
  ],
  [
    "an interaction with for_each",
    [value("a", 1, { ...approval({}), for_each: x("for var.n in [1]") })],
    ["2 conflict"],
  ],
  [
    "approvers",
    [value("a", 1, approval({ required_approvers: 2 })), value("b", 1, approval({ approver_groups: ["soc"] }))],
    ["2 bad-value", "3 bad-value"],
  ],
  [
    "an approval's expressions",
    [value("a", 1, approval({ approve_if: resultOf("lost"), message: x("FN.nope()") }))],
    ["2 unknown-ref", "2 unknown-function"],
  ],
])("%s", (_, actions, faults) => {
  expect(faultsOf({ actions })).toEqual(faults);
});

test("returns and error_handler are checked too", () => {
  const definition = { actions: spread, returns: resultOf("item"), error_handler: "lost" };
  expect(faultsOf(definition)).toEqual(["5 out-of-scope", "6 unknown-workflow"]);
});

test("scopes nest at most 256 deep", () => {
  const inner = Array.from({ length: 300 }, (_, at) => scatter(`s${at + 1} < s${at}`, [1]));
  expect(faultsOf({ actions: [scatter("s0", [1]), ...inner] })).toEqual(["258 limit"]);
});

test("a --var is unused only when no subflow or handler reads it either", () => {
  const files = {
    "kid.yaml": { actions: [call("back", { workflow_alias: "wf" })], error_handler: "alarm" },
    "alarm.yaml": { actions: [value("a", x("VARS.pager"))] },
  };
  const definition = { actions: [call("c", { workflow_alias: "kid" })] };
  expect(faultsOf(definition, { files, vars: { pager: "1" } })).toEqual([]);
  expect(faultsOf(definition, { files, vars: { pagr: "1" } })).toEqual(["1 unused-variable"]);
});

test.each([
  ["{{ TRIGGER.ip }} and ${VARS.site}", ["2 no-effect", "2 no-effect"]],
  ["${{ 1 }} and ${{ FN.length(TRIGGER.hosts)", ["2 no-effect"]],
  ["{% if urgent %}{{ VARS.site }}{% endif %}", []],
  ["{{#each rows}}{{ACTIONS.name}}{{/each}}", []],
  ["{{ user }} on {{ VARS.site }}", []],
  ["{{ VARS.site | upper }}", []],
  ['def main():\n    return f"${VARS.price}"', []],
  ["Review this workflow.\nFlag typos such as {{ TRIGGER.ip }}.", []],
])("text like an expression is warned of only where it is surely a slip: %j", (text, faults) => {
  expect(faultsOf({ actions: [value("a", text)] })).toEqual(faults);
});

test("ambiguous YAML is warned of only where it is read", () => {
  const text = `
layout: {x: 1e3}
schedules: [{id: 010, every: 60, inputs: {quiet: no}}]
definition:
  inputs: {unused: no, used: &used on}
  tests: [{enabled: yes}]
  config: {enable_runtime_tests: no}
  actions: [{id: 010, ref: a, action: core.transform.reshape, args: {value: *used}}]`;
  expect(faultsIn({ "wf.yaml": text })).toEqual(["3 ambiguous-yaml: no", "5 ambiguous-yaml: on"]);
});

test.each([
  action("core.http_request", "a", { url: "example.com", method: "GET" }),
  action("core.transform.eval_jsonpaths", "a", { json: {}, jsonpaths: ["a["] }),
  action("core.transform.deduplicate", "a", { items: [], keys: ["a["] }),
])("a literal of the right type that $action will refuse is only a warning", (step) => {
  expect(faultsOf({ actions: [step] })).toEqual(["2 will-fail"]);
});

test("a dry run shows a request whose URL rests on an unset variable", async () => {
  const request = action("core.http_request", "a", { url: `${x("VARS.site.url")}/alerts`, method: "GET" });
  expect(await run({ actions: [request] }, { mocks: {} })).toMatchObject({ status: "succeeded" });
});
