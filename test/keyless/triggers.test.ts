import { expect, test } from "vitest";
import { slotsAfter, slotText } from "../../src/model/schedule/slots.ts";
import { Served } from "../serve/rig.ts";
import { startHttpServer } from "../support/http-server.ts";
import { loadText } from "../support/in-memory.ts";
import { eventually, Sandbox } from "../support/sandbox.ts";

const STEP = "steps: {a: {type: condition, if: true}}";
const timed = (params: string, rest = STEP) => `trigger: {type: time, params: {${params}}}\n${rest}`;
const posting = (url: string) => `steps: {a: {action: http_call, params: {url: "${url}", body: "\${{ trigger }}"}}}`;

test.each([
  ["schedule: '0 0 L * *'", "2028-02-01", "02-29T00:00:00 03-31T00:00:00"],
  ["schedule: '0 0 13 * fri'", "2027-01-07", "01-08T00:00:00 01-13T00:00:00 01-15T00:00:00"],
  ["interval: week, value: 2", "2027-01-01", "01-04T00:00:00 01-18T00:00:00"],
  [
    "interval: hours, value: 5, timeOfDay: 01:30, startDate: 2027-01-01 04:00",
    "2026-12-01",
    "01-01T06:30:00 01-01T11:30:00",
  ],
  [
    "interval: day, startDate: 2027-03-14 02:30, timezone: America/New_York",
    "2027-01-01",
    "03-14T07:00:00 03-15T06:30:00",
  ],
  [
    "interval: day, startDate: 2027-03-27T08:00:00Z, timezone: Europe/Berlin",
    "2027-01-01",
    "03-27T08:00:00 03-28T07:00:00",
  ],
  [
    "interval: hour, value: 24, startDate: 2027-03-27 09:00, timezone: Europe/Berlin",
    "2027-01-01",
    "03-27T08:00:00 03-28T08:00:00",
  ],
  ["expression: Every 31st Monthly, timeOfDay: 06:00:30", "2027-01-01", "01-31T06:00:30 02-28T06:00:30 03-31T06:00:30"],
  ["expression: every weekend at 9:05, timeOfDay: 12:00", "2027-01-01", "01-02T09:05:00 01-03T09:05:00 01-09T09:05:00"],
  ["expression: every sun at 01:30, timezone: America/New_York", "2027-11-06", "11-07T05:30:00 11-14T06:30:00"],
  ["expression: every month start, timezone: Asia/Tokyo", "2027-01-01", "01-31T15:00:00"],
])("%s, after %s", (params, from, expected) => {
  const [trigger] = loadText({ "wf.yaml": timed(params) }).program?.workflow.triggers ?? [];
  if (trigger?.kind !== "schedule") throw new Error("no schedule");
  const slots = slotsAfter(trigger.schedule, Date.parse(from)).take(expected.split(" ").length);
  expect([...slots].map((slot) => slotText(slot).slice(5, -1)).join(" ")).toBe(expected);
});

test("show --next reads the environment, and needs a valid time trigger", async () => {
  const box = new Sandbox({ "timed.yaml": timed("expression: '${{ env.WHEN }}'"), "manual.yaml": STEP });
  const show = (file: string, WHEN?: string) =>
    box.wflow(["show", file, "--next", "1", "--from", "2027-01-01"], { env: { WHEN } });
  expect(await show("timed.yaml", "every day")).toEqual({ status: 0, stdout: "2027-01-02T00:00:00Z\n", stderr: "" });
  for (const ended of [await show("timed.yaml", "now and then"), await show("timed.yaml"), await show("manual.yaml")])
    expect(ended).toMatchObject({ status: 1, stdout: "" });
});

test("run by hand, a time trigger is for the present time", async () => {
  const box = new Sandbox({
    "wf.yaml": timed(
      "schedule: '@daily'",
      "steps: {a: {type: condition, if: true, extract: {at: '${{ trigger.scheduled_at }}'}}}",
    ),
  });
  const before = Date.now() - 1000;
  expect(Date.parse(JSON.parse((await box.wflow(["run", "wf.yaml"])).stdout).a.at)).toBeGreaterThan(before);
});

test("serve arms a time trigger, and a webhook whose settings come from the environment", async () => {
  const { url, requests } = await startHttpServer();
  const served = await Served.start(
    {
      "flows/tick.yaml": timed("interval: secs", posting(url)),
      "flows/unset.yaml": timed("schedule: '${{ secrets.clock.CRON }}'"),
      "flows/hook.yaml": `trigger: {type: webhooks, params: {methods: ["\${{ env.METHOD }}"]}, if: trigger.n}
steps: {a: {type: condition, if: true, extract: {n: "\${{ trigger.n * 3 }}"}}}`,
    },
    [],
    { env: { METHOD: "POST" } },
  );
  const path = await served.url();
  expect((await served.send(`${path}/wait`, { body: '{"n": 0.1}' })).text).toContain('{"a":{"n":0.3}}');
  expect((await served.send(`${path}/wait`, { body: '{"n": 0}' })).status).toBe(200);
  expect(await served.status(path, { method: "GET" })).toBe(405);
  expect(String((await eventually(() => requests[0])).body)).toMatch(/^\{"scheduled_at":"[\d-]+T[\d:]{8}Z"\}$/);
  expect(served.log).toContain("unset: cannot arm its trigger: the secret `clock.CRON` is not set");
});

test("a plugin's event starts one run for each id, across restarts and failed polls", async () => {
  const { url, requests } = await startHttpServer();
  const box = new Sandbox({
    "flows/plugins/feed.mjs": `let polls = 0;
      export default {name: "feed", actions: {}, events: {item: {
        every: 0.05,
        params: {last: {type: "integer", required: true}, tag: {type: "string", default: "t"}},
        poll({last, tag}, {cursor}) {
          if (++polls === 2) throw new Error("the feed is away");
          console.log("from", cursor);
          const next = Math.min((cursor ?? 0) + 1, last);
          return {events: [1, next].map((id) => ({id, payload: {tag, id}})), cursor: next};
        },
      }}}`,
    "flows/wf.yaml": `plugins: [feed]\ntrigger: {type: event, using: feed, event: item, params: {last: 2}}\n${posting(url)}`,
  });
  const first = await Served.start(box);
  await first.logs("the feed is away");
  await first.logs("from 2");
  await eventually(() => requests.length >= 2);
  await first.stop();
  const second = await Served.start(box);
  await eventually(() => second.log.split("from 2").length > 2);
  expect(second.log).not.toContain("from null");
  expect(requests.map(({ body }) => String(body)).sort()).toEqual(['{"tag":"t","id":1}', '{"tag":"t","id":2}']);
});
