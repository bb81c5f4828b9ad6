import fs from "node:fs";
import { expect, test } from "vitest";
import { startHttpServer } from "../support/http-server.ts";
import { jsonLines, ROOT, Sandbox } from "../support/sandbox.ts";

const BLOCK_IP = fs.readFileSync(`${ROOT}/fixtures/tracecat/block-ip.yaml`, "utf8");
const INPUT = ["--input", '{"ip": "203.0.113.9"}'];

const verdicts = (trace: string) =>
  [...trace.matchAll(/^(ran|would|maybe|mocked|skipped|failed) +(\S+)/gm)].map(
    ([, verdict, ref]) => `${verdict} ${ref}`,
  );

test("each step has a verdict, its arguments and the reason, and nothing is sent or stored", async () => {
  const { url, requests } = await startHttpServer();
  const box = new Sandbox({ "wf.yaml": BLOCK_IP.replaceAll(/https:\/\/\w+\.example/g, url) });
  const { status, stdout, stderr } = await box.wflow(["dry-run", "wf.yaml", "--trace", ...INPUT], {
    env: { WFLOW_SECRET_INTEL__KEY: "walnut-19" },
  });
  expect([status, stdout, requests, fs.readdirSync(box.home)]).toEqual([0, "", [], []]);
  expect(verdicts(stderr)).toEqual(["would lookup", "skipped page", "maybe block"]);
  expect(stderr).toContain(`GET ${url}/ip/203.0.113.9`);
  expect(stderr).toContain('headers {"x-key": "***"}');
  expect(stderr).toContain("run_if holds: <unknown: lookup.result.data.score> > 70");
  expect(stderr).toContain("run_if is false: TRIGGER.urgent is false");
  expect(stderr).toContain("Mock `lookup`");
});

test("mocks decide the run, and one that names no step is refused", async () => {
  const box = new Sandbox({
    "wf.yaml": BLOCK_IP,
    "low.json": '{"lookup": {"data": {"score": 3}}}',
    "typo.json": '{"lokup": 1}',
  });
  expect((await box.wflow(["dry-run", "wf.yaml", "--mock", "low.json", ...INPUT])).stdout).toBe('{"blocked":false}\n');
  expect(await box.wflow(["dry-run", "wf.yaml", "--mock", "typo.json", ...INPUT])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("did you mean `lookup`?"),
  });
  expect((await box.wflow(["run", "wf.yaml", "--mock", "low.json", ...INPUT])).status).toBe(1);
});

test("a possible step's result is known to those that need it, and to no other", async () => {
  const box = new Sandbox({
    "wf.yaml": `actions:
  - {ref: ask, action: core.http_request, args: {method: GET, url: "https://a.example"}}
  - {ref: word, action: core.transform.reshape, depends_on: [ask], run_if: "\${{ ACTIONS.ask.result.data }}", args: {value: plum}}
  - {ref: tell, action: core.http_request, depends_on: [word], args: {method: GET, url: "https://a.example/\${{ ACTIONS.word.result }}"}}
  - {ref: stop, action: core.require, depends_on: [word], args: {conditions: false}}
returns: \${{ ACTIONS.word.result }}`,
  });
  const { status, stdout, stderr } = await box.wflow(["dry-run", "wf.yaml"]);
  expect([status, stdout]).toEqual([0, ""]);
  expect(verdicts(stderr)).toEqual(["would ask", "maybe word", "maybe tell", "maybe stop"]);
  expect(stderr).toContain("https://a.example/plum");
});

test("a file is tested for real only until a shell step has been passed over", async () => {
  const box = new Sandbox({
    "wf.kdl": `workflow "T" {
    when file="made" { click _id=early }
    shell "touch made" as=out
    when file="made" { type "{{out}}" _id=late; else { click _id=other } }
    when env=HOME { click _id=home }
}`,
  });
  const { stderr } = await box.wflow(["dry-run", "wf.kdl"]);
  expect(verdicts(stderr)).toEqual(["would out", "maybe when@4", "maybe late", "maybe other", "would home"]);
  expect(stderr).toContain("type <unknown: out>");
  expect(box.has("made")).toBe(false);
});

test("a record never calls a held-back step a success", async () => {
  const { stdout } = await new Sandbox({ "wf.yaml": BLOCK_IP }).wflow(["dry-run", "wf.yaml", "--json", ...INPUT]);
  expect(jsonLines(stdout)[0].steps.map(({ status }) => status)).toEqual(["unknown", "skipped", "unknown"]);
});
