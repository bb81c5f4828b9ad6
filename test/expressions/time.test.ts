import { describe, expect, test } from "vitest";
import { Sandbox } from "../support/sandbox.ts";
import { tableOn } from "./table.ts";

// New York's clocks go forward on 8 March 2026, and back on 1 November.
const table = tableOn({ at: "2026-03-07T02:30:05.25-05:00", naive: "2027-01-03 18:04:09", ny: "America/New_York" });

describe("reading and writing", () => table`
  FN.to_datetime.map(["20260307", "2026-W10-6x0230", "2026-03-07T02:30:05,1234569Z", -1]) => ["2026-03-07T00:00:00","2026-03-07T02:30:00","2026-03-07T02:30:05.123456+00:00","1969-12-31T23:59:59+00:00"]
  FN.to_datetime("2026-02-29") fails: not an ISO 8601 time
  FN.to_datetime(1.0) fails: must be datetime | str | int
  FN.datetime(2026, 4, 31) fails: no such time
  str([FN.datetime(33, 1, 2, 3), FN.parse_time("9:5")]) => "['0033-01-02 03:00:00', '09:05:00']"
  FN.to_isoformat.map(TRIGGER.at, ["hours", "milliseconds"]) => ["2026-03-07T02-05:00","2026-03-07T02:30:05.250-05:00"]
  [FN.from_timestamp("1500", "ms"), FN.to_timestamp("1969-12-31T23:59:58.5")] => ["1970-01-01T00:00:01.500000+00:00",-1]
  FN.from_timestamp(FN.pow(10, 30)) fails: not from 1 to 9999
  FN.windows_filetime("1970-01-01T00:00:00.000001") => 116444736000000010
  [FN.get_year(TRIGGER.at), FN.get_day(TRIGGER.at), FN.get_hour(TRIGGER.at), FN.get_minute(TRIGGER.at), FN.get_second(TRIGGER.at)] => [2026,7,2,30,5]
  [FN.get_month(TRIGGER.at, "short"), FN.get_day_of_week(TRIGGER.at), FN.get_day_of_week(TRIGGER.naive, "full")] => ["Mar",5,"Sunday"]
  FN.get_hour(FN.today()) fails: not date
`);

describe("patterns", () => table`
  FN.format_datetime(TRIGGER.naive, "%G-W%V-%u %U %W %j|%-d %e %l%p|%z%Z|%Q") => "2026-W53-7 01 00 003|3  3  6PM||%Q"
  FN.format_datetime(TRIGGER.at, "%F %T.%f %z %Z %s") => "2026-03-07 02:30:05.250000 -0500 UTC-05:00 1772868605"
  FN.format_datetime.map(FN.set_timezone.map(TRIGGER.at, [TRIGGER.ny, "Asia/Tokyo", "Asia/Kathmandu"]), "%Z") => ["EST","JST","+0545"]
  FN.format("{:%b %y} {:%H.%M}", FN.to_datetime(TRIGGER.at), FN.to_time(TRIGGER.at)) => "Mar 26 02.30"
  FN.parse_datetime("7   mar 69 12:5am +05:30", "%d %b %y %I:%M%p %z") => "1969-03-07T00:05:00+05:30"
  FN.parse_datetime.map(["2026 53 7", "2027 01 Sun", "2024 366 .5"], ["%G %V %u", "%Y %U %a", "%Y %j .%f"]) => ["2027-01-03T00:00:00","2027-01-03T00:00:00","2024-12-31T00:00:00.500000"]
  FN.parse_datetime("2026-03 ", "%Y-%m") fails: does not match
  FN.parse_datetime("02-29", "%m-%d") fails: does not exist
  FN.parse_datetime("1", "%Q") fails: not a directive
`);

describe("zones", () => table`
  FN.to_datetime(TRIGGER.naive, "Asia/Kolkata") => "2027-01-03T23:34:09+05:30"
  FN.set_timezone(TRIGGER.at, TRIGGER.ny) + FN.days(1) => "2026-03-08T02:30:05.250000-05:00"
  FN.set_timezone(TRIGGER.at, TRIGGER.ny) + FN.days(2) => "2026-03-09T02:30:05.250000-04:00"
  FN.to_datetime("2026-11-01T06:30Z", TRIGGER.ny) => "2026-11-01T01:30:00-05:00"
  FN.to_datetime("2026-11-01T06:30Z", TRIGGER.ny) + FN.days(0) => "2026-11-01T01:30:00-04:00"
  FN.hours_between(FN.to_datetime("2026-03-08T05:00", TRIGGER.ny), FN.to_datetime("2026-03-09T04:00", TRIGGER.ny)) => 24.0
  FN.hours_between(FN.to_datetime("2026-03-08T05:00", TRIGGER.ny), "2026-03-09T04:00Z") => 23.0
  FN.to_datetime(TRIGGER.at) == FN.to_datetime(TRIGGER.at, "UTC") => true
  FN.to_datetime(0) == FN.unset_timezone(FN.to_datetime(0)) => false
  FN.to_datetime(TRIGGER.at) < FN.to_datetime(TRIGGER.naive) fails: one datetime has a zone
  FN.set_timezone(TRIGGER.at, "europe/paris") fails: no time zone is named
  FN.set_timezone(TRIGGER.at, "+01:00") fails: no time zone is named
  FN.is_working_hours.map(TRIGGER.at, ["22:00", "22:00", "02:31"], "06:00", [False, True, True]) => [false,true,false]
  FN.is_working_hours(TRIGGER.naive, "3:04:09", "3:04:09", False, "Asia/Tokyo") => true
`);

describe("durations", () => table`
  [FN.days(400.5), -FN.seconds(61.25), FN.weeks(0)] => ["P1Y35DT12H","-PT1M1.25S","PT0S"]
  str([FN.minutes(-1), FN.hours(49), FN.seconds(0.0000025)]) => "['-1 day, 23:59:00', '2 days, 1:00:00', '0:00:00.000002']"
  [FN.hours(1) * 1.5, FN.hours(1) / 8, FN.hours(1) / FN.minutes(30), FN.minutes(-10) % FN.hours(1)] => ["PT1H30M","PT7M30S",2.0,"PT50M"]
  [FN.seconds(0) || "none", FN.max(FN.days(1), FN.hours(25))] => ["none","P1DT1H"]
  FN.datetime(2028, 3, 1) - FN.datetime(2028, 2, 28) => "P2D"
  FN.deserialize_yaml("2028-03-01") - FN.hours(47) => "2028-02-29"
  FN.datetime(9999, 12, 31) + FN.days(1) fails: not from 1 to 9999
  FN.days(1000000000) fails: longer than
  FN.days(1) / 0 fails: division by zero
  TRIGGER.at + FN.days(1) fails: does not take str and duration
  FN.days_between(FN.today(), TRIGGER.naive) fails: another date
`);

test("a time with no zone is local for `now` and `set_timezone`", async () => {
  const expression = `[FN.set_timezone("2026-07-01T09:00", "UTC"),
    int(FN.hours_between(FN.unset_timezone(FN.utcnow()), FN.now()) + 0.5)]`;
  const { stdout } = await new Sandbox().wflow(["eval", expression], { env: { TZ: "Asia/Tokyo" } });
  expect(JSON.parse(stdout)).toEqual(["2026-07-01T00:00:00+00:00", 9]);
});

test("later actions see a time as its JSON text", async () => {
  const sandbox = new Sandbox({
    "due.yaml": `
title: Due
actions:
  - ref: due
    action: core.transform.reshape
    args:
      value:
        at: \${{ FN.datetime(2030, 1, 2) }}
        within: ["\${{ FN.hours(36) }}"]
returns: "\${{ ACTIONS.due.result.at + ' ' + ACTIONS.due.result.within[0] }}"
`,
  });
  expect(await sandbox.wflow(["run", "due.yaml"])).toMatchObject({
    status: 0,
    stdout: '"2030-01-02T00:00:00 P1DT12H"\n',
  });
});

test("so do an action template's inputs and later steps", async () => {
  const sandbox = new Sandbox({
    "templates/stamp.yaml": `
type: action
definition:
  title: Stamp
  description: Joins two times.
  display_group: Test
  namespace: tools.clock
  name: stamp
  expects:
    at: { type: datetime, description: When }
  steps:
    - ref: wait
      action: core.transform.reshape
      args: { value: "\${{ FN.hours(2) }}" }
  returns: "\${{ inputs.at + steps.wait.result }}"
`,
    "main.yaml": `
title: Main
actions:
  - ref: stamp
    action: tools.clock.stamp
    args: { at: "\${{ FN.datetime(2030, 1, 2) }}" }
returns: \${{ ACTIONS.stamp.result }}
`,
  });
  const { stdout } = await sandbox.wflow(["run", "main.yaml", "--integrations", "templates"]);
  expect(stdout).toBe('"2030-01-02T00:00:00PT2H"\n');
});

test("so does a subflow", async () => {
  const sandbox = new Sandbox({
    "inner.yaml": `title: Inner
actions: [{ref: mark, action: core.transform.reshape, args: {value: "\${{ TRIGGER.at + '!' }}"}}]
returns: \${{ ACTIONS.mark.result }}
`,
    "main.yaml": `title: Main
actions:
  - ref: call
    action: core.workflow.execute
    args: {workflow_alias: inner, wait_strategy: wait, trigger_inputs: {at: "\${{ FN.datetime(2030, 1, 2) }}"}}
returns: \${{ ACTIONS.call.result }}
`,
  });
  expect((await sandbox.wflow(["run", "main.yaml"])).stdout).toBe('"2030-01-02T00:00:00!"\n');
});
