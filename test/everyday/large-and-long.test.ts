import { describe, expect, test } from "vitest";
import { gather, resultOf, scatter, textOf, value, x } from "../flow/support.ts";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { eventually, Sandbox, WFLOW } from "../support/sandbox.ts";

const kdl = (steps: string) => new Sandbox({ "wf.kdl": `workflow "T" {\n${steps}\n}` });
const range = (length: number) => Array.from({ length }, (_, index) => index);

describe("a child process", () => {
  test.each([{}, { WFLOW_SECRET_API__KEY: "plum-tree" }])("may fill both of its streams, under %j", async (env) => {
    const fill = "yes e | head -c 2000000 >&2; yes o | head -c 2000000; yes e | head -c 2000000 >&2";
    const box = kdl(`shell "${fill}"; shell "${fill}" as=kept`);
    const { status, stdout, stderr } = await box.wflow(["run", "wf.kdl"], { env });
    expect([status, stdout.length, stderr.length]).toEqual([0, 2_000_000, 8_000_000]);
  });

  test("is told and awaited at a time-out, and no later step starts", async () => {
    const script = "trap 'echo told >> log; exit 0' TERM; sleep 600 & wait";
    const box = kdl(`shell "${script}" timeout="3s"; shell "echo later >> log"`);
    expect([(await box.wflow(["run", "wf.kdl"])).status, box.read("log")]).toEqual([2, "told\n"]);
  });

  test("is killed with its group when it ignores an interrupt", async () => {
    const box = kdl(`shell "trap '' INT TERM HUP; sleep 600 & echo $! > pid; wait"`);
    const { child, ended } = box.start(WFLOW, ["run", "wf.kdl"]);
    const pid = await eventually(() => box.has("pid") && box.read("pid").trim());
    child.kill("SIGINT");
    expect((await ended).status).toBe(130);
    expect((await box.bash(`grep -s '^State:.[RSD]' /proc/${pid}/status`)).stdout).toBe("");
  });
});

describe("a loop", () => {
  test("has four items in flight, and no more", async () => {
    let [open, most] = [0, 0];
    const waiting: (() => void)[] = [];
    const { url } = await startHttpServer((_, response) => {
      most = Math.max(most, ++open);
      waiting.push(() => (open--, answerJson(response, {})));
      // The pause leaves a fifth request time to arrive, were one sent.
      if (waiting.length === 4) setTimeout(() => waiting.splice(0).forEach((answer) => answer()), 100);
    });
    const get = { ref: "get", action: "core.http_request", args: { method: "GET", url, timeout: 50 } };
    const box = new Sandbox({ "wf.yaml": textOf({ actions: [{ ...get, for_each: x("for var.n in TRIGGER") }] }) });
    const { status } = await box.wflow(["run", "wf.yaml", "--no-store", "--input", JSON.stringify(range(12))]);
    expect([status, most]).toEqual([0, 4]);
  });

  // A copy of the payload, or a pass over the list, for each item would take billions of steps and never end in time.
  test("over 100,000 items pays nothing for the size of its context", async () => {
    const read = (item: string) => x(`${item} + TRIGGER.table.k7`);
    const actions = [
      value("looped", read("var.n"), { for_each: x("for var.n in TRIGGER.items") }),
      scatter("each < looped", resultOf("looped")),
      gather("all < each", read("ACTIONS.each.result")),
    ];
    const items = range(100_000);
    const box = new Sandbox({
      "wf.yaml": textOf({ actions, returns: x("ACTIONS.all.result[-1]") }),
      "input.json": JSON.stringify({ items, table: Object.fromEntries(items.map((n) => [`k${n}`, n])) }),
    });
    expect((await box.wflow(["run", "wf.yaml", "--input-file", "input.json"])).stdout).toBe("100013\n");
  });
});

describe("a time that no timer can hold", () => {
  const FORTY_DAYS = 40 * 86_400;
  const request = (url: string, rest: string) =>
    `{ref: get, action: core.http_request, args: {method: GET, url: "${url}", timeout: ${FORTY_DAYS}}, ${rest}}`;

  test.each([
    ["wf.kdl", () => 'workflow "T" { shell "sleep 0.2" timeout="1000h" }'],
    [
      "wf.yaml",
      (url: string) =>
        `config: {timeout: ${FORTY_DAYS}}\nactions: [${request(url, `retry_policy: {timeout: ${FORTY_DAYS}}`)}]`,
    ],
    ["wf.yaml", (url: string) => `steps: {get: {action: http_call, timeout: ${FORTY_DAYS}, params: {url: "${url}"}}}`],
  ])("does not end a step early as its limit (%#)", async (file, textFor) => {
    const { url } = await startHttpServer((_, response) => setTimeout(answerJson, 200, response, {}));
    expect(await new Sandbox({ [file]: textFor(url) }).wflow(["run", file])).toMatchObject({ status: 0, stderr: "" });
  });

  test.each([
    (url: string) => `actions: [${request(url, `start_delay: ${FORTY_DAYS}`)}]`,
    (url: string) =>
      `steps:\n  nap: {waitType: waitFor, params: {interval: day, value: 27}}\n  get: {action: http_call, params: {url: "${url}"}}`,
  ])("does not start a step early as its delay (%#)", async (textFor) => {
    const { url, requests } = await startHttpServer();
    const box = new Sandbox({ "wf.yaml": textFor(url) });
    const { child, ended } = box.start(WFLOW, ["run", "wf.yaml"]);
    await eventually(async () => /running|succeeded/.test((await box.wflow(["runs", "list"])).stdout));
    await box.bash("sleep 0.5");
    child.kill("SIGTERM");
    expect([(await ended).status, requests]).toEqual([143, []]);
  });
});

test.each([
  "triggers: [{type: schedule, ref: t, args: {every: PT13H}}]\nactions: [{ref: a, action: core.require, args: {conditions: true}}]",
  "trigger: {type: time, params: {interval: hour, value: 13}}\nsteps: {a: {type: condition, if: true}}",
])("a schedule of 13 hours counts from 1970, and does not start afresh each day (%#)", async (text) => {
  const shown = await new Sandbox({ "wf.yaml": text }).wflow([
    "show",
    "wf.yaml",
    "--next",
    "3",
    "--from",
    "1970-01-01T01:00Z",
  ]);
  expect(shown.stdout).toBe("1970-01-01T13:00:00Z\n1970-01-02T02:00:00Z\n1970-01-02T15:00:00Z\n");
});
