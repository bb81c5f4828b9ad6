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

test.each(["['${{ trigger.n }}', 1]", "'${{ trigger.pair }}'"])("the arguments %s may be right", (args) =>
  expect(faultsIn({ "wf.yaml": call("uint8, uint8", args) })).toEqual([]),
);

test.each(["{expression: 1, value: 2}", "{operator: gt, value: 2}"])("what %s lacks is placed at its `if`", (map) =>
  expect(faultsIn({ "wf.yaml": step(`type: condition, conditions: [{if: ${map}}]`) })).toEqual(["1 missing-key: if"]),
);
