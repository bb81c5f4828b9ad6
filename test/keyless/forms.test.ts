import { expect, test } from "vitest";
import { slotsAfter, slotText } from "../../src/model/schedule/slots.ts";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { loadText } from "../support/in-memory.ts";
import { jsonLines, Sandbox } from "../support/sandbox.ts";

const OK = "{type: condition, if: true}";
const run = (text: string, ...args: string[]) => new Sandbox({ "wf.yaml": text }).wflow(["run", "wf.yaml", ...args]);
const resultOf = async (text: string, ...args: string[]) => JSON.parse((await run(text, ...args)).stdout);

test.each([
  ["schedule: '0 12 * * *'", "01-01T12:00 01-02T12:00"],
  ["scheduleAt: 2027-06-01 08:15", "06-01T08:15"],
  ["interval: mins, value: 90", "01-01T01:30 01-01T03:00"],
  ["interval: month, startDate: 2027-01-15, timeOfDay: 07:00", "01-15T07:00 02-15T07:00"],
  ["expression: every tuesday", "01-05T00:00 01-12T00:00"],
  ["expression: every weekday", "01-04T00:00 01-05T00:00"],
  ["expression: every month end", "01-31T00:00 02-28T00:00"],
  ["expression: every 5th monthly", "01-05T00:00 02-05T00:00"],
])("a time trigger with %s", (params, expected) => {
  const { program } = loadText({ "wf.yaml": `trigger: {type: time, params: {${params}}}\nsteps: {a: ${OK}}` });
  const [trigger] = program?.workflow.triggers ?? [];
  if (trigger?.kind !== "schedule") throw new Error("no schedule");
  const slots = slotsAfter(trigger.schedule, Date.parse("2027-01-01")).take(2);
  expect([...slots].map((slot) => slotText(slot).slice(5, 16)).join(" ")).toBe(expected);
});

test("a condition may be an expression or a comparison, and `when` says which outcome lets it pass", async () => {
  const compared = (operator: string, value: number) =>
    `{if: {expression: $N, operator: "${operator}", value: ${value}}}`;
  const guards = {
    named: ["eq", "lte", "gte", "and", "or"].map((operator) => compared(operator, 2)),
    symbols: ["≠", "<", "≤", "&&", "||"].map((operator) => compared(operator, 3)),
    one_false: [compared("gt", 1), compared("gt", 2)],
    success: ["{if: $N == 2, when: success}"],
    failure: ["{if: $N == 3, when: failure}"],
    no_failure: ["{if: $N == 2, when: failure}"],
    always: ["{if: $N == 3, when: always}"],
  };
  const paths = Object.entries(guards).map(
    ([name, all]) => `${name}: {conditions: [${all}], steps: {${name}_ran: ${OK}}}`,
  );
  const result = await resultOf(`variables: {N: 2}\nblocks: {b: {paths: {${paths}}}}`);
  expect(Object.keys(result)).toEqual(["named_ran", "symbols_ran", "success_ran", "failure_ran", "always_ran"]);
});

test("a trigger, a block and a step each take `conditions`, and a step also as `condtions`", async () => {
  const text = `trigger: {type: manual, conditions: [{if: trigger.n > 0}]}
blocks:
  b:
    conditions: [{if: trigger.n > 1}]
    steps:
      first: ${OK}
      second: {waitType: waitFor, params: {interval: minute, value: 0}, condtions: [{if: trigger.n > 2}]}`;
  const { stdout } = await new Sandbox({ "wf.yaml": text }).wflow(["run", "wf.yaml", "--json"], {
    stdin: [0, 1, 2, 3].map((n) => `{"n": ${n}}\n`).join(""),
  });
  const records = jsonLines(stdout);
  expect(records.map(({ status, result }) => `${status} ${Object.keys(result ?? {})}`)).toEqual([
    "skipped ",
    "succeeded ",
    "succeeded first",
    "succeeded first,second",
  ]);
});

test("waitUntil waits for a time to come, passes one that has gone, and refuses one over a month off", async () => {
  const until = (time: string) => `steps: {a: {type: wait, waitType: waitUntil, params: {dateTime: "${time}"}}}`;
  const soon = await resultOf(until("${{ addTime(now(), 3, 'second') }}"));
  expect(Date.now()).toBeGreaterThanOrEqual(Date.parse(soon.a.until));
  expect(await resultOf(until("2001-02-03 04:05"))).toEqual({ a: { until: "2001-02-03T04:05:00Z", waited: false } });
  expect(await run(until("${{ addTime(now(), 32, 'day') }}"))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("month"),
  });
});

test("http_call sends a form from variables and resources, and `response` names parts of the answer", async () => {
  const { url, requests } = await startHttpServer((_, response) => answerJson(response, { id: 7, data: { usd: 2.5 } }));
  const result = await resultOf(`variables:
  CHAIN: {value: base, description: Where to stake}
  LIVE: true
resources:
  desk: {url: "${url}"}
steps:
  a:
    type: action
    using: native
    action: http_call
    params:
      url: \${{ resources.desk.url }}/stakes
      method: PUT
      encoding: form
      body: {note: Stake on $CHAIN, id: "\${{ getChainId(var.CHAIN) }}", live: "\${{ variables.LIVE }}"}
      response: {price: data.usd, id: }`);
  expect(result).toEqual({ a: { price: 2.5, id: 7 } });
  expect(requests).toMatchObject([{ method: "PUT", url: "/stakes" }]);
  expect(`${requests[0]?.body}`).toBe("note=Stake+on+base&id=8453&live=true");
});

test("rpc_call takes named parameters, and `extract` may stand among the step's own", async () => {
  const { url, requests } = await startHttpServer((_, response) => answerJson(response, { result: { address: "A1" } }));
  const result = await resultOf(`steps:
  a:
    action: rpc_call
    using: system
    params:
      url: ${url}
      method: make
      params: {label: desk}
      response: {address: , label: address}
      extract:
        address:`);
  expect(result).toEqual({ a: { address: "A1" } });
  expect(JSON.parse(`${requests[0]?.body}`).params).toEqual({ label: "desk" });
});

test("a variable may be the address of a key, and a guard may ask about a chain", async () => {
  const box = new Sandbox({
    "wf.yaml": `resources: {key: {privateKey: "\${{ secrets.wallet.KEY }}"}}
variables: {ADDRESS: "\${{ addressOf(resources.key) }}"}
steps:
  a: {type: condition, if: "\${{ getChainNetwork('ethereum-sepolia') == 'testnet' }}", extract: {to: $ADDRESS}}`,
  });
  const { stdout } = await box.wflow(["run", "wf.yaml"], {
    env: { WFLOW_SECRET_WALLET__KEY: `0x${"1".padStart(64, "0")}` },
  });
  expect(JSON.parse(stdout)).toEqual({ a: { to: "0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf" } });
});
