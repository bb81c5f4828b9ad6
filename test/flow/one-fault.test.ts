import { expect, test } from "vitest";
import { Sandbox } from "../support/sandbox.ts";
import { action, type Action, end, faultsOf, resultOf, run, start, value, x } from "./support.ts";

const request = (args: object) => action("core.http_request", "a", { url: "http://host", method: "POST", ...args });
const poll = (args: object) => action("core.http_poll", "a", { url: "http://host", method: "GET", ...args });

test.each<[string, Action[], string[]]>([
  ["`depends_on` that is no list", [value("a"), value("b", resultOf("a"), { depends_on: "a" })], ["3 bad-value"]],
  ["an edge that is no ref", [value("a"), value("b", resultOf("a"), { depends_on: [{ a: 1 }] })], ["3 bad-value"]],
  ["an empty edge", [value("a", 1, { depends_on: [""] })], ["2 bad-value"]],
  [
    "`depends_on` that is no list, in a loop",
    [start("start"), value("body", 1, { depends_on: "start" }), end("end < body", "ACTIONS.body.result")],
    ["3 bad-value"],
  ],
  ["a poll that cannot stop", [poll({ poll_condition: null })], ["2 missing-argument"]],
  ["a poll whose codes are computed", [poll({ poll_retry_codes: x("TRIGGER.codes") })], []],
  ["a poll's misspelt condition", [poll({ poll_conditon: "lambda r: r" })], ["2 unknown-argument"]],
  ["two bodies", [request({ content: "text", payload: { a: x("TRIGGER") } })], ["2 conflict"]],
  ["a second body that may be null", [request({ content: "text", payload: x("TRIGGER"), files: null })], []],
])("%s", (_, actions, faults) => {
  expect(faultsOf({ actions })).toEqual(faults);
});

test("with no actions, reading one is no second fault", () => {
  expect(faultsOf({ actions: [], returns: resultOf("a") })).toHaveLength(1);
});

test("a mistyped argument is named, and placed, down to the item at fault", async () => {
  const box = new Sandbox({
    "wf.yaml": `actions:
  - ref: a
    action: core.http_request
    args:
      url: http://host
      method: GET
      ignore_status_codes:
        - "404"
        - gone
      auth:
        username: me
        password: 1234
      headers:
        - accept
  - ref: b
    action: core.script.run_python
    args:
      script: "def main(): pass"
      env_vars:
        HOST: \${{ TRIGGER.host }}
        PORT: 80
      dependencies:
        name: \${{ TRIGGER.name }}`,
  });
  const { stdout } = await box.wflow(["check", "wf.yaml", "--format", "json"]);
  expect(JSON.parse(stdout)).toMatchObject([
    { line: 9, message: expect.stringContaining('`ignore_status_codes[1]` must be int, not str "gone"') },
    { line: 12, message: expect.stringContaining("`auth.password` must be str, not int 1234") },
    { line: 13, message: expect.stringContaining("`headers` must be dict, not list") },
    { line: 21, message: expect.stringContaining("`env_vars.PORT` must be str, not int") },
    { line: 22, message: expect.stringContaining("`dependencies` must be list[str], not dict") },
  ]);
});

test("a refused payload names the item at fault", async () => {
  const entrypoint = { expects: { ports: { type: "dict[str, list[int]] | None" } } };
  const { error } = await run({ entrypoint, actions: [value("a")] }, { payload: { ports: { web: ["80", "x"] } } });
  expect(error?.message).toContain('`ports.web[1]` must be int, not str "x"');
});
