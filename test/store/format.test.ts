import fs from "node:fs";
import path from "node:path";
import { DatabaseSync } from "node:sqlite";
import { expect, onTestFinished, test, vi } from "vitest";
import type { ChainReader } from "../../src/model/host/chains.ts";
import { nextBlock } from "../../src/serve/logs/cursor.ts";
import { storedLedger } from "../../src/store/ledger.ts";
import { openStore } from "../../src/store/open.ts";
import { StoredFiles } from "../../src/store/runs/bundle.ts";
import { Served } from "../serve/rig.ts";
import { jsonLines, Sandbox } from "../support/sandbox.ts";

const SAMPLE = path.join(import.meta.dirname, "format-1");
const DUMP = fs.readFileSync(path.join(SAMPLE, "store.sql"), "utf8");

/** A sandbox whose home is the sample, after some more SQL. */
async function openSample(more = "") {
  const box = new Sandbox();
  const home = String(box.env["WFLOW_HOME"]);
  box.env["WFLOW_KEEP_DAYS"] = "100000";
  fs.cpSync(path.join(SAMPLE, "secrets"), path.join(home, "secrets"), { recursive: true });
  using database = new DatabaseSync(path.join(home, "store.db"));
  database.exec(DUMP.replaceAll("/srv/flows", box.folder) + more);
  vi.stubEnv("WFLOW_HOME", home);
  const store = openStore();
  onTestFinished(() => store.close());
  const runOf = async (workflow: string) =>
    (await store.runs({ workflow, limit: 1 }))[0] ?? expect.unreachable(`there is no run of ${workflow}`);
  const textOf = async (workflow: string) => {
    const { manifest, sources } = await StoredFiles.of(store, (await runOf(workflow)).bundle);
    return sources.get(manifest.file)?.text ?? "";
  };
  return { box, home, store, runOf, textOf };
}

test("every run is listed and shown", async () => {
  const { box } = await openSample();
  const runs = jsonLines((await box.wflow(["runs", "list", "--json"])).stdout).toReversed();
  expect(runs.slice(0, 4)).toMatchObject([
    { workflow: "tidy", status: "failed", error: expect.stringContaining("status 1") },
    { workflow: "ship", status: "interrupted", interactions: [{ ref: "sign", message: "Ship it?" }] },
    { workflow: "weigh", status: "succeeded", parent_id: runs[1].run_id, result: [2, "2026-03-02T14:05:09+01:00"] },
    { workflow: "pay", status: "interrupted" },
  ]);
  expect(runs.slice(4)).toMatchObject(Array(2).fill({ status: "succeeded", trigger: "event" }));
  const shown = await Promise.all(runs.map(({ run_id: id }) => box.wflow(["runs", "show", id])));
  expect(shown.map(({ status, stderr }) => [status, stderr])).toEqual(Array(6).fill([0, ""]));
  expect(shown[0]?.stdout).toMatch(/tidy\.kdl:4 .*test -e ready/);
});

test("an interrupted run is answered and resumed, with every value as it was", async () => {
  const { box, runOf } = await openSample();
  const { id } = await runOf("ship");
  await box.wflow(["runs", "respond", id, "sign", "--input", '{"approved": true}']);
  const { stdout, stderr } = await box.wflow(["runs", "resume", id]);
  const [, chance] = /"reading","address":"id","turn":0,"value":"(.+?)"/.exec(DUMP) ?? [];
  expect(stdout, stderr).toBe(
    `{"id":"${chance}","fresh":[{"n":1}],"weigh":[2.0,"2026-03-02T14:05:09+01:00"],"signed":true,` +
      `"payload":{"token":"***","big":12345678901234567890,"by":{"2":"b","1":"a"},"$":1.0}}\n`,
  );
});

test("a failed run is resumed, with its variables", async () => {
  const { box, runOf } = await openSample();
  box.write({ ready: "" });
  expect(await box.wflow(["runs", "resume", (await runOf("tidy")).id])).toMatchObject({ stdout: "tidied final\n" });
});

test("a server goes on with its webhook's secret and key, its cursors, and what it has seen", async () => {
  const { box, store, textOf } = await openSample();
  box.write({
    "flows/ship.yaml": (await textOf("ship")).replace(/interaction: \{.*?\}, /, ""),
    "flows/weigh.yaml": await textOf("weigh"),
    "flows/news.yaml": await textOf("news"),
    "flows/plugins/feed.mjs": `export default {name: "feed", actions: {}, events: {item: {every: 0.2, params: {},
      poll(_, {cursor}) {
        console.log("from", cursor);
        return {events: [{id: 1, payload: {}}], cursor: "page-3"};
      }}}}`,
  });
  const served = await Served.start(box);
  const [url, key = ""] = [/\/webhooks\/ship\/\w+/.exec(DUMP)?.[0], /tc_sk_[\w-]+/.exec(DUMP)?.[0]];
  const sent = { body: '{"token": "s3cret-token"}', headers: { "x-tracecat-api-key": key } };
  expect(await served.status(`${url}/wait`)).toBe(401);
  expect((await served.send(`${url}/wait?unwrap=true`, sent)).json).toMatchObject({ fresh: [], signed: true });
  await served.logs("from page-3");
  expect(served.log).toContain("from page-2");
  expect(served.log).toMatch(/`hourly` missed .* from 2020-01-01T01:00:00Z/);
  expect(await store.runs({ workflow: "news", limit: 9 })).toHaveLength(1);
});

test("payments, idempotency keys and a chain's cursor are read", async () => {
  const { box, store, runOf, textOf } = await openSample();
  const [ledger, { id }] = [storedLedger(store, () => []), await runOf("pay")];
  const [first, second] = await Promise.all(
    ["first", "second"].map(async (step) => (await ledger.open(id, step)).payment),
  );
  expect(second).toMatchObject({ order: { kind: "transfer", value: "2" }, legs: [{ name: "transfer", nonce: 1 }] });
  const [paid, unsettled] = [first?.legs[0], second?.legs[0]];
  expect(await ledger.unsettled(unsettled ?? expect.unreachable())).toMatchObject([{ versions: unsettled?.versions }]);
  const workflow = JSON.parse(await textOf("pay"));
  box.write({ "flows/pay.yaml": JSON.stringify({ ...workflow, steps: { first: workflow.steps.first } }) });
  const { stdout, stderr } = await box.wflow(["run", "flows/pay.yaml"]);
  expect(stdout, stderr).toContain(`"tx_hash":"${paid?.versions[0].hash}"`);
  const [cursor] = (await store.list("log-cursor")).map(({ value }) => JSON.parse(value));
  const chain = { hashOf: async () => cursor.marks[0].hash } as Partial<ChainReader> as ChainReader;
  expect(await nextBlock(cursor, chain)).toBe(4);
});

test.each([
  ["runs", "list"],
  ["run", "hello.kdl"],
  ["webhook", "url", "ship"],
])("`%s` refuses a newer format by name, and leaves it as it is", async (...args) => {
  const { box, home } = await openSample("PRAGMA user_version = 2");
  box.write({ "hello.kdl": 'workflow "Hello" { shell "echo ran" }' });
  const before = fs.readFileSync(path.join(home, "store.db"));
  const { status, stdout, stderr } = await box.wflow(args);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/has format 2, and this wflow knows only up to 1\n.*use the newer wflow/);
  expect(fs.readFileSync(path.join(home, "store.db")).equals(before)).toBe(true);
});
