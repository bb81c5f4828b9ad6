import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import type { TriggerOf } from "../../src/model/trigger.ts";
import type { Log, LogEntry } from "../../src/serve/log.ts";
import type { Published } from "../../src/serve/published.ts";
import { scheduleArmer } from "../../src/serve/schedules/armer.ts";
import { openStore } from "../../src/store/open.ts";
import { loadText } from "../support/in-memory.ts";
import { Sandbox } from "../support/sandbox.ts";
import { RETURNS_ITS_PAYLOAD } from "./rig.ts";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const START = Date.parse("2027-01-01T00:00:30Z");

let fired: string[] = [];
let said: string[] = [];

beforeEach(() => {
  vi.stubEnv("WFLOW_HOME", new Sandbox().path("state"));
  vi.useFakeTimers({ now: START, toFake: ["Date", "setTimeout", "clearTimeout"] });
  [fired, said] = [[], []];
});
afterEach(() => void vi.useRealTimers().unstubAllEnvs());

/** A server's schedules on a real store. Where a run would start, the slot is noted. */
function server() {
  const store = openStore();
  onTestFinished(() => store.close());
  const log = { write: ({ message }: LogEntry) => void said.push(message) } as Log;
  const armer = scheduleArmer({ store, log });
  return async (args: string, settings = {}) => {
    const { program } = loadText({
      "w.yaml": `triggers: [{type: schedule, ref: t, args: {${args}}}]${RETURNS_ITS_PAYLOAD}`,
    });
    if (!program) throw new Error("the workflow does not load");
    const start: Published["start"] = async ([firing], alongside) => {
      if (!(await store.commit(alongside?.(["run"]) ?? []))) return undefined;
      fired.push(new Date(firing?.slot ?? 0).toISOString().slice(5, 16));
      return [];
    };
    const trigger = Object.assign(program.workflow.triggers[0] as TriggerOf<"schedule">, settings);
    const { disarm } = await armer.arm(trigger, { program, start });
    return async () => disarm?.();
  };
}

/** Lets time pass as it does on a machine that is awake, leaving the store its turns. */
async function pass(milliseconds: number) {
  for (const end = Date.now() + milliseconds; Date.now() < end;) {
    vi.advanceTimersByTime(Math.min(10_000, end - Date.now()));
    for (let turn = 0; turn < 6; turn++) await new Promise(setImmediate);
  }
}

/** Timers do not run while a machine sleeps. */
const sleepFor = (milliseconds: number) => vi.setSystemTime(Date.now() + milliseconds);

test("an interval fires on the clock's marks, between its bounds", async () => {
  await server()("every: PT10M, offset: 60, start_at: 2027-01-01T00:05:00, end_at: 2027-01-01T00:31:00");
  await pass(HOUR);
  expect([fired, said]).toEqual([["01-01T00:11", "01-01T00:21", "01-01T00:31"], []]);
});

test("three servers on one store fire each slot once", async () => {
  for (let count = 0; count < 3; count++) await server()("cron: '* * * * *'");
  await pass(3 * MINUTE);
  expect([fired, said]).toEqual([["01-01T00:01", "01-01T00:02", "01-01T00:03"], []]);
});

test("slots that pass while no server runs are reported once, and not made up", async () => {
  await (
    await server()("cron: '@hourly'")
  )();
  sleepFor(3 * HOUR);
  await (
    await server()("cron: '@hourly'")
  )();
  await server()("cron: '@hourly'");
  await pass(HOUR);
  expect(fired).toEqual(["01-01T04:00"]);
  expect(said).toEqual(["w: the schedule `t` missed 3 slots, from 2027-01-01T01:00:00Z to 2027-01-01T03:00:00Z"]);
});

test("a schedule that catches up runs the latest of them", async () => {
  await (
    await server()("cron: '@hourly'", { catchesUp: true })
  )();
  sleepFor(2.5 * HOUR);
  await server()("cron: '@hourly'", { catchesUp: true });
  await pass(MINUTE);
  expect([fired, said]).toEqual([["01-01T02:00"], ["w: the schedule `t` missed 1 slot, at 2027-01-01T01:00:00Z"]]);
});

test("waking from sleep brings no burst", async () => {
  await server()("every: 300");
  sleepFor(30 * DAY + 2 * MINUTE);
  await pass(5 * MINUTE);
  expect([fired, said]).toEqual([["01-31T00:05"], [expect.stringContaining("missed over 1000 slots")]]);
});

test("a clock that is set back repeats no slot, even after a restart", async () => {
  const disarm = await server()("every: 60");
  await pass(2 * MINUTE);
  await disarm();
  vi.setSystemTime(START);
  await server()("every: 60");
  await pass(3 * MINUTE);
  expect(fired).toEqual(["01-01T00:01", "01-01T00:02", "01-01T00:03"]);
});

test("a slot further off than a timer can hold does not fire early", async () => {
  await server()("cron: 0 0 1 3 *");
  await pass(MINUTE);
  sleepFor(59 * DAY - 3 * MINUTE);
  await pass(MINUTE);
  expect(fired).toEqual([]);
  await pass(MINUTE);
  expect(fired).toEqual(["03-01T00:00"]);
});

test("a slot that comes while the file is loaded again is not lost", async () => {
  const arm = server();
  await (
    await arm("every: 60")
  )();
  sleepFor(31_000);
  await arm("every: 60");
  await pass(1000);
  expect([fired, said]).toEqual([["01-01T00:01"], []]);
});

test("an offline schedule never fires", async () => {
  await server()("every: 60, status: offline");
  await pass(2 * MINUTE);
  expect(fired).toEqual([]);
});
