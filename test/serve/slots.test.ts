import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Schedule, Timing } from "../../src/model/schedule.ts";
import { latestSlot, nextSlot, slotsAfter, slotText } from "../../src/model/schedule/slots.ts";
import { parseClassicCron, parseCron } from "../../src/parser/cron.ts";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const at = (text: string) => Date.parse(`${text}Z`);
const cron = (text: string) => parseCron(text).cron;

/** Up to `count` slots, with the seconds and zone left off where they are zero and UTC. */
const upcoming = (timing: Timing, after: string, count: number, bounds = {}) =>
  [...slotsAfter({ timing, ...bounds }, at(after)).take(count)].map((slot) => slotText(slot).replace(/(:00)?Z/, ""));

describe("Temporal's cron", () => {
  test.each([
    ["0 12 * * *", "2027-01-04T12:00", ["2027-01-05T12:00", "2027-01-06T12:00"]],
    ["*/20 23 * * *", "2027-12-31T23:30", ["2027-12-31T23:40", "2028-01-01T23:00"]],
    ["0 9 * feb-mar SUN", "2027-02-27T00:00", ["2027-02-28T09:00", "2027-03-07T09:00"]],
    ["0 0 * * 7", "2027-01-01T00:00", ["2027-01-03T00:00", "2027-01-10T00:00"]],
    ["0 0 13 * 5", "2027-01-01T00:00", ["2027-08-13T00:00", "2028-10-13T00:00"]],
    ["0 0 31 * *", "2027-01-31T00:00", ["2027-03-31T00:00", "2027-05-31T00:00"]],
    ["0 0 29 2 1", "2072-03-01T00:00", ["2112-02-29T00:00", "2140-02-29T00:00"]],
    ["30 6 1 1 * 2030", "2027-01-01T00:00", ["2030-01-01T06:30"]],
    ["15,45 0 0 * * * *", "2027-01-01T00:00:15", ["2027-01-01T00:00:45", "2027-01-02T00:00:15"]],
    ["@weekly", "2027-01-01T00:00", ["2027-01-03T00:00", "2027-01-10T00:00"]],
    ["TZ=Asia/Kolkata @hourly", "2027-01-01T00:00", ["2027-01-01T00:30", "2027-01-01T01:30"]],
  ])("%s", (text, after, expected) => expect(upcoming(cron(text), after, 2)).toEqual(expected));
});

describe("classic cron", () => {
  test.each([
    ["0 0 13 * 5", ["2027-01-08T00:00", "2027-01-13T00:00", "2027-01-15T00:00"]],
    ["0 0 L * *", ["2027-01-31T00:00", "2027-02-28T00:00", "2027-03-31T00:00"]],
    ["0 0 15,L 2 *", ["2027-02-15T00:00", "2027-02-28T00:00", "2028-02-15T00:00"]],
    ["0 0 * * mon", ["2027-01-04T00:00", "2027-01-11T00:00", "2027-01-18T00:00"]],
    ["0 0 30 2 1", ["2027-02-01T00:00", "2027-02-08T00:00", "2027-02-15T00:00"]],
  ])("%s", (text, expected) => {
    expect(upcoming(parseClassicCron(text, "UTC").cron, "2027-01-02T00:00", 3)).toEqual(expected);
  });

  test.each([
    ["0 0 0 * * *", "has 5 fields, not 6"],
    ["0 0 30 2 *", "can never fire"],
    ["@often", "not a cron shorthand"],
  ])("%s is refused", (text, reason) => expect(() => parseClassicCron(text, "UTC")).toThrow(reason));
});

describe("clock changes", () => {
  const inNewYork = (text: string) => cron(`CRON_TZ=America/New_York ${text}`);

  test("times that are skipped fire once, at the end of the gap", () => {
    const expected = ["2027-03-14T07:00", "2027-03-15T06:15"];
    expect(upcoming(inNewYork("15,45 2 * * *"), "2027-03-14T00:00", 2)).toEqual(expected);
  });

  test("a time that is repeated fires on its first pass, also for one who asks during the second", () => {
    expect(upcoming(inNewYork("30 1 * * *"), "2027-11-07T00:00", 2)).toEqual(["2027-11-07T05:30", "2027-11-08T06:30"]);
    expect(upcoming(inNewYork("30 1 * * *"), "2027-11-07T06:10", 1)).toEqual(["2027-11-08T06:30"]);
  });

  test.each(["2027-03-14T04:00", "2027-11-07T04:00"])("every few minutes goes on through %s", (after) => {
    const slots = [...slotsAfter({ timing: inNewYork("*/20 * * * *") }, at(after)).take(15)];
    expect(slots).toEqual(slots.map((_, index) => at(after) + (index + 1) * 20 * MINUTE));
  });

  test("a whole day that is skipped", () => {
    const expected = ["2011-12-29T22:00", "2011-12-30T10:00", "2011-12-30T22:00"];
    expect(upcoming(cron("TZ=Pacific/Apia 0 12 * * *"), "2011-12-29T00:00", 3)).toEqual(expected);
  });

  test("a calendar interval keeps the wall-clock time", () => {
    const timing: Timing = { kind: "calendar", anchor: at("2027-03-21T09:00"), count: 7, unit: "day", zone: "CET" };
    expect(upcoming(timing, "2027-01-01T00:00", 2)).toEqual(["2027-03-21T08:00", "2027-03-28T07:00"]);
  });
});

describe("intervals", () => {
  test("13 hours are elapsed time from the anchor, across midnight", () => {
    const timing: Timing = { kind: "elapsed", anchor: at("2027-01-01T00:00"), milliseconds: 13 * HOUR };
    const expected = ["2027-01-01T00:00", "2027-01-01T13:00", "2027-01-02T02:00"];
    expect(upcoming(timing, "2020-01-01T00:00", 3)).toEqual(expected);
  });

  test("months use a short month's last day, and return to their own", () => {
    const timing: Timing = { kind: "calendar", anchor: at("2027-08-31T09:30"), count: 3, unit: "month", zone: "UTC" };
    const expected = ["2027-11-30T09:30", "2028-02-29T09:30", "2028-05-31T09:30"];
    expect(upcoming(timing, "2027-08-31T09:30", 3)).toEqual(expected);
  });

  test("a slot may fall on the start or the end, and none falls outside", () => {
    const bounds = { start: at("2027-01-02T00:00"), end: at("2027-01-03T00:00") };
    const daily: Timing = { kind: "elapsed", anchor: 0, milliseconds: DAY };
    expect(upcoming(daily, "2026-01-01T00:00", 9, bounds)).toEqual(["2027-01-02T00:00", "2027-01-03T00:00"]);
    expect(upcoming({ kind: "once", at: bounds.start }, "2026-01-01T00:00", 9)).toEqual(["2027-01-02T00:00"]);
  });

  test("one too long for the calendar ends", () => {
    const timing: Timing = { kind: "calendar", anchor: 0, count: 1e9, unit: "month", zone: "CET" };
    expect(upcoming(timing, "2027-01-01T00:00", 1)).toEqual([]);
  });
});

test("where one starts asking changes no slot, and the latest is the last of them", async () => {
  const zones = fc.constantFrom("UTC", "America/New_York", "Australia/Lord_Howe", "America/Santiago", "Europe/Dublin");
  const texts = fc.constantFrom("*/25 * * * *", "10,40 0-3 * * *", "0 2 * * *", "45 * * * 0", "30 23 * * 6");
  const changes = fc.constantFrom("2027-03-13", "2027-03-27", "2027-04-03", "2027-09-04", "2027-10-02", "2027-11-06");
  await fc.assert(
    fc.property(zones, texts, changes, fc.nat(2 * DAY), (zone, text, date, later) => {
      const schedule: Schedule = { timing: cron(`TZ=${zone} ${text}`) };
      const [from, until] = [Date.parse(date), Date.parse(date) + later];
      const slots: number[] = [];
      for (const slot of slotsAfter(schedule, from)) if (slots.push(slot) && slot > until) break;
      expect(nextSlot(schedule, until)).toBe(slots.at(-1));
      expect(latestSlot(schedule, from, until)).toBe(slots.at(-2));
    }),
  );
});
