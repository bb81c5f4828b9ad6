import { expect, test } from "vitest";
import { faultsIn, loadText } from "../support/in-memory.ts";

const ACTIONS = "actions: [{ref: only, action: core.transform.reshape, args: {value: 1}}]";
const withTriggers = (triggers: string, rest = "") => ({ "w.yaml": `triggers: [${triggers}]\n${ACTIONS}\n${rest}` });

test.each([
  ["webhook", "methods: [POST, PATCH]", "bad-value: PATCH"],
  ["webhook", "methods: []", "bad-value: []"],
  ["webhook", "allowlist: ['::1']", "bad-value: '::1'"],
  ["webhook", "allowlisted_cidrs: [10.0.0.0/33]", "bad-value: 10.0.0.0/33"],
  ["webhook", "allowlisted_cidrs: [10.0.0.256]", "bad-value: 10.0.0.256"],
  ["webhook", "status: paused", "bad-value: paused"],
  ["webhook", "include_header: true", "unknown-key: include_header"],
  ["schedule", "", "no-effect: type"],
  ["schedule", "timeout: 5", "missing-key: timeout"],
  ["schedule", "every: 5m", "bad-schedule: 5m"],
  ["schedule", "every: 0.5", "bad-schedule: 0.5"],
  ["schedule", "every: PT1H, offset: PT1H", "bad-schedule: PT1H"],
  ["schedule", "every: 60, cron: '@daily'", "no-effect: every"],
  ["schedule", "every: 60, start_at: tomorrow", "bad-schedule: tomorrow"],
  ["schedule", "every: 60, start_at: 2027-02-01, end_at: 2027-01-01", "bad-schedule: 2027-01-01"],
  ["schedule", "every: 60, overlap: queue", "bad-value: queue"],
  ["schedule", "every: 60, inputs: {a: '${{ 1 }}'}", "no-effect: '${{ 1 }}'"],
  ["schedule", "cron: 0 0 1 1 1 2027", "bad-schedule: 0 0 1 1 1 2027"],
  ["schedule", "cron: 0 0 1 * 1", "surprising-schedule: 0 0 1 * 1"],
  ["schedule", "cron: TZ=Mars/Tharsis 0 0 * * *", "bad-schedule: TZ=Mars/Tharsis 0 0 * * *"],
])("a %s with {%s}", (type, args, fault) => {
  expect(faultsIn(withTriggers(`{type: ${type}, ref: t, args: {${args}}}`))).toEqual([`1 ${fault}`]);
});

test("a workflow has one webhook, and a ref is a slug", () => {
  const faults = faultsIn(withTriggers("{type: webhook, ref: In-Bound}, {type: webhook}"));
  expect(faults).toEqual(["1 bad-ref: In-Bound", "1 duplicate-key: type"]);
});

test("a schedule's inputs must fit `expects`", () => {
  const expects = "entrypoint: {expects: {depth: {type: int}}}";
  const faults = (args: string) => faultsIn(withTriggers(`{type: schedule, args: {every: 60, ${args}}}`, expects));
  expect(faults("inputs: {depth: 3}")).toEqual([]);
  expect(faults("inputs: {depth: deep}")).toEqual(["1 bad-value: inputs"]);
  expect(faults("")).toEqual(["1 bad-value: type"]);
});

test("an export's webhook and schedules replace the triggers of their type", () => {
  const { program, diagnostics } = loadText({
    "w.yaml": `
webhook: {id: wh-1, status: offline, methods: [GET], allowlisted_cidrs: [10.1.2.3/8]}
schedules: [{every: PT90S, offset: 30, cron: null, start_at: 2027-01-01T01:00:00+01:00, timeout: 2}]
definition:
  triggers: [{type: webhook}, {type: schedule, args: {cron: "@daily"}}]
  ${ACTIONS}`,
  });
  expect(diagnostics).toEqual([]);
  expect(program?.workflow.triggers).toMatchObject([
    { kind: "webhook", online: false, methods: ["GET"], allowlist: [{ first: 0x0a_00_00_00, last: 0x0a_ff_ff_ff }] },
    { timeout: 2000, schedule: { timing: { anchor: 30_000, milliseconds: 90_000 }, start: Date.UTC(2027, 0) } },
  ]);
});
