import { expect, test } from "vitest";
import { jsonLines, Sandbox } from "../support/sandbox.ts";

test("it lists every function on a line of its own", async () => {
  const { stdout } = await new Sandbox().wflow(["functions"]);
  expect(stdout).toMatch(/^add +Adds numbers/);
  expect(stdout).toMatch(/^wall_clock +The local time/m);
});

test("it describes one, by any of its names", async () => {
  const { stdout } = await new Sandbox().wflow(["functions", "FN.contains"]);
  expect(stdout).toContain("contains(item, items: list | dict | str) -> bool\n");
  expect(stdout).toContain("Also named `is_in`.");
});

test("--json gives a record for each", async () => {
  const records: { name: string; volatile: boolean }[] = jsonLines(
    (await new Sandbox().wflow(["functions", "--json"])).stdout,
  );
  expect(records.find(({ name }) => name === "url_encode")).toEqual({
    name: "url_encode",
    aliases: [],
    description: expect.stringContaining("Percent-encodes"),
    params: [
      { name: "value", type: "Any", required: true, default: null },
      { name: "safe", type: "str", required: false, default: "" },
    ],
    rest: null,
    returns: "str",
    volatile: false,
  });
  expect(records.filter(({ volatile }) => volatile).map(({ name }) => name)).toEqual([
    "now",
    "today",
    "utcnow",
    "uuid4",
    "wall_clock",
  ]);
});

test.each([
  ["sha2", "did you mean `hash_sha256` or `extract_sha256`?"],
  ["lenght", "did you mean `length`?"],
  ["frobnicate", "`wflow functions` lists them all"],
])("%s is no function", async (name, hint) => {
  const { status, stderr } = await new Sandbox().wflow(["functions", name]);
  expect(status).toBe(1);
  expect(stderr).toContain(hint);
});
