import { expect, test } from "vitest";
import { faultsIn, loadText } from "../support/in-memory.ts";
import { Sandbox } from "../support/sandbox.ts";

const STEP = "steps: {a: {type: condition, if: true}}";
const CALL = "action: http_call, params: {url: 'http://x.test'}";
const step = (body: string) => `steps: {a: {${body}}}`;
const params = (body: string) => step(`action: http_call, params: {${body}}`);
const timed = (body: string) => `trigger: {type: time, params: {${body}}}\n${STEP}`;

test.each([
  ["steps: {}", "1 missing-key: steps"],
  [`${STEP}\nvars: {}`, "2 bad-key: vars"],
  ["steps: {a b: {type: condition, if: true}}", "1 bad-name: a b"],
  [step("params: {}"), "1 missing-key: a"],
  [step("type: condition"), "1 missing-key: a"],
  [step("type: wait"), "1 missing-key: a"],
  [step(`waitType: waitFor, params: {interval: day}, action: http_call`), "1 conflict: action"],
  [step(`${CALL}, on_false: stop`), "1 conflict: on_false"],
  [step("action: waitFor"), "1 unknown-action: waitFor"],
  [step("using: ledger, action: book"), "1 unknown-plugin: ledger"],
  [`plugins: [absent]\n${step("using: absent, action: book")}`, "1 bad-plugin: absent"],
  [step(`${CALL}, if: `), "1 not-an-expression: "],
  [step(`${CALL}, if: '\${{ 1 }} > 2'`), "1 not-an-expression: '${{ 1 }} > 2'"],
  [step(`${CALL}, condtions: [{when: always}]`), "1 misspelt-key: condtions"],
  [step(`${CALL}, conditions: [{}]`), "1 missing-key: {}"],
  [step(`${CALL}, conditions: [{when: never}]`), "1 bad-value: never"],
  [step(`${CALL}, conditions: [{if: {expression: 1, operator: gt}}]`), "1 missing-key: if"],
  [step(`${CALL}, conditions: [{if: {expression: 1, operator: +, value: 1}}]`), "1 bad-value: +"],
  [step(`${CALL}, conditions: [{if: $X, when: always}]`), "1 unknown-variable: X"],
  [step(`${CALL}, retry: {max_attempts: 0}`), "1 bad-value: 0"],
  [step(`${CALL}, timeout: soon`), "1 bad-value: soon"],
  [step(`${CALL}, idempotency_key: ''`), "1 bad-value: ''"],
  [step(`${CALL}, extract: {id: 'a..b'}`), "1 bad-value: 'a..b'"],
  [step(`${CALL}, if: outputs.status`), "1 unknown-root: outputs.status"],
  [step(`${CALL}, if: steps.a.status`), "1 not-earlier: steps.a.status"],
  [step(`${CALL}, if: "abs(1, 2)"`), "1 argument-count: abs"],
  [params("url: '${{ params.body }}'"), "1 unknown-root: params.body"],
  [params("url: "), "1 missing-argument: params"],
  [params("url: 'http://x.test', hedaers: "), "1 unknown-argument: hedaers"],
  [params("url: 'http://x.test', encoding: form, body: [1]"), "1 bad-value: [1]"],
  [`variables: {HOST: ftp://x.test}\n${params("url: $HOST/a")}`, "2 bad-value: $HOST/a"],
  [`variables: {N: 0}\n${params("url: 'http://x.test/${{ 1 / $N }}'")}`, "2 bad-value: 1 / $N"],
  [step("waitType: waitFor, params: {interval: month}"), "1 bad-value: month"],
  [step("waitType: waitFor, params: {interval: day, value: -0.5}"), "1 bad-value: -0.5"],
  [step("waitType: waitUntil, params: {dateTime: 2999-01-01}"), "1 will-fail: 2999-01-01"],
  [`variables: {A: {b: 1}}\n${STEP}`, "1 missing-key: A"],
  [`variables: {A: '\${{ steps.a.status }}'}\n${STEP}`, "1 unknown-root: steps.a.status"],
  [`variables: {Z: $A, A: '\${{ resources.r.x }}'}\nresources: {r: {x: $A}}\n${STEP}`, "1 cycle: A"],
  [`description: On $CHAIN\n${STEP}`, "1 unknown-variable: CHAIN"],
  [`${STEP}\nblocks: {b: {if: true}}`, "2 missing-key: b"],
  [`${STEP}\nblocks: {b: {paths: {p: {steps: {}}}}}`, "2 missing-key: p"],
  [`${STEP}\nblocks: {b: {${STEP}}}`, "2 duplicate-ref: a"],
  [`${STEP}\nblocks: {b: {if: steps.a.output, steps: {}}}`, "2 unknown-field: output"],
  [timed(""), "1 missing-argument: params"],
  [timed("schedule: '@daily', expression: every day"), "1 conflict: every day"],
  [timed("schedule: '0 0 0 * * *'"), "1 bad-schedule: '0 0 0 * * *'"],
  [timed("schedule: '0 0 1 * mon'"), "1 surprising-schedule: '0 0 1 * mon'"],
  [timed("scheduleAt: 2001-01-01"), "1 surprising-schedule: 2001-01-01"],
  [timed("expression: every 32nd monthly"), "1 bad-schedule: every 32nd monthly"],
  [timed("interval: day, value: 1.5"), "1 bad-value: 1.5"],
  [timed("interval: day, timezone: Mars/Base"), "1 bad-value: Mars/Base"],
  [timed("expression: '${{ trigger.when }}'"), "1 unknown-root: trigger.when"],
  [`trigger: {type: webhook, params: {methods: [PUT], own: 1}}\n${STEP}`, "1 bad-value: [PUT]"],
])("%s", (text, fault) => expect(faultsIn({ "wf.yaml": text })).toEqual([fault]));

test.each([
  `variables: {URL: ''}\n${step("action: http_call, if: $URL, params: {url: $URL}")}`,
  `variables: {N: 0}\n${step("type: condition, if: $N && 1 / $N")}`,
  `variables: {N: 3}\n${step(`${CALL}, retry: {max_attempts: $N, delay: 0.5}, timeout: '\${{ env.T }}'`)}`,
  params("url: '${{ secrets.api.URL }}', method: , extract: {status: }"),
  timed("expression: '${{ env.WHEN }}'"),
])("%s has no fault", (text) => expect(faultsIn({ "wf.yaml": text })).toEqual([]));

test("variables that read each other too deeply are refused by the limit", () => {
  const chain = Array.from({ length: 1000 }, (_, n) => `  V${n}: \${{ abs(abs(abs($V${n + 1} + 1))) }}`);
  const { diagnostics } = loadText({ "wf.yaml": `variables:\n${chain.join("\n")}\n  V1000: 1\n${STEP}` });
  expect(diagnostics[0]?.message).toContain("256 levels");
});

test("--var must name a variable, and keep its type", () => {
  const text = `variables: {N: 1, LIST: [], TEXT: a}\n${STEP}`;
  const faults = faultsIn({ "wf.yaml": text }, { N: '"1"', LIST: "[0.5]", TEXT: "$N", OTHER: "" });
  expect(faults).toEqual(["1 unknown-variable: variables", "1 bad-value: 1"]);
});

test("in a folder, a CI file that has steps is passed over", async () => {
  const box = new Sandbox({
    "azure-pipelines.yml": "trigger: [main]\nsteps:\n  - script: make\n",
    "woodpecker.yml": "steps:\n  build:\n    image: node\n    commands: [npm test]\n",
    "codefresh.yml": "version: '1.0'\nsteps:\n  build:\n    type: build\n",
    "semaphore.yml": "name: CI\nblocks:\n  - name: Test\n",
    "wf.yaml": "blocks: {b: {paths: {p: {if: true, steps: {a: {action: htp_call}}}}}}",
  });
  expect((await box.wflow(["check"])).stdout).toMatch(/did you mean `http_call`[^]*1 error in 1 file/);
});
