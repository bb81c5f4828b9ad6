import { expect, test } from "vitest";
import { faultsIn } from "../support/in-memory.ts";

const step = (body: string) => `steps: {a: {${body}}}`;
const http = (params: string) => step(`action: http_call, params: {url: 'http://x.test', ${params}}`);
const call = (inputs: string, args: string) =>
  step(
    `action: contract_call, params: {chain: base, contract_address: USDC, function: "f(${inputs}) view", args: ${args}}`,
  );
const watch = (params: string) =>
  `trigger: {type: event, params: {chain: base, event: "Paid(uint8 indexed n)", ${params}}}\n${step("type: condition, if: true")}`;

test.each([
  [call("uint8, address", "[1, 0x12]"), "0x12"],
  [call("uint8[] a, bool b", "{b: true, a: [1, 256]}"), "256"],
  [call("uint8, uint8", "['${{ trigger.n }}', 1.5]"), "1.5"],
  [call("uint8, uint8", "['${{ trigger.n }}']"), "['${{ trigger.n }}']"],
  [http("response: {a: x, b: y..z}"), "y..z"],
  [http("response: {a: x, b: 7}"), "7"],
  [http("headers: {a: x, b c: y}"), "y"],
  [watch("contract_address: [USDC, 0x12]"), "0x12"],
  [watch("contract_address: USDC, args: {n: [1, 256]}"), "256"],
  [watch("contract_address: USDC, args: {n: 1, m: 2}"), "2"],
])("a fault is placed at its item in %s", (text, item) =>
  expect(faultsIn({ "wf.yaml": text })).toEqual([`1 bad-value: ${item}`]),
);

test.each([
  [call("uint8, uint8[], address", "[256, [1, 257, '${{ trigger.n }}', 258], 0x12]"), "256 257 258 0x12"],
  [http("response: {a: y..z, b: '${{ trigger.b }}', c: 7}"), "y..z 7"],
  [http("response: {a: y..z, c: 7}"), "y..z 7"],
  [http("headers: {a b: x, c: '${{ trigger.c }}', d e: y}"), "x y"],
  [watch("contract_address: [0x12, '${{ env.TOKEN }}', 0x34]"), "0x12 0x34"],
  [watch("contract_address: USDC, args: {m: 2, n: [256, '${{ env.N }}', 257]}"), "2 256 257"],
])("neither a fault nor a computed item hides another in %s", (text, items) =>
  expect(faultsIn({ "wf.yaml": text })).toEqual(items.split(" ").map((item) => `1 bad-value: ${item}`)),
);

test.each([
  ["expression: every 2th monthly", "bad-schedule: every 2th monthly"],
  ["expression: every 11st monthly", "bad-schedule: every 11st monthly"],
  ["expression: every 22nd monthly, timezone: '+02:00'", "bad-value: '+02:00'"],
  ["interval: day, value: $HELD", "bad-value: $HELD"],
])("the time trigger %s is refused", (params, fault) => {
  const variables = `variables: {HELD: "\${{ balanceCheck(env.WHO, 'USDC', 'base') }}"}`;
  const text = `trigger: {type: time, params: {${params}}}\n${variables}\n${step("type: condition, if: true")}`;
  expect(faultsIn({ "wf.yaml": text })).toEqual([`1 ${fault}`]);
});

test.each(["['${{ trigger.n }}', 1]", "'${{ trigger.pair }}'"])("the arguments %s may be right", (args) =>
  expect(faultsIn({ "wf.yaml": call("uint8, uint8", args) })).toEqual([]),
);

test.each(["{expression: 1, value: 2}", "{operator: gt, value: 2}"])("what %s lacks is placed at its `if`", (map) =>
  expect(faultsIn({ "wf.yaml": step(`type: condition, conditions: [{if: ${map}}]`) })).toEqual(["1 missing-key: if"]),
);
