import * as fc from "fast-check";
import { expect, test } from "vitest";
import { createHost } from "../../src/host/host.ts";
import { CalendarDate, ClockTime, DateTime, Duration } from "../../src/stdlib/python/time/values.ts";
import { fixedZone, zoneNamed } from "../../src/stdlib/python/time/zones.ts";
import { World } from "../../src/store/engine/world.ts";
import { pack, unpack } from "../../src/store/runs/packing.ts";
import { dictOf } from "../../src/value/dict.ts";
import { writeJson } from "../../src/value/json-write.ts";
import { floatOf, intOf } from "../../src/value/number.ts";
import { typeNameOf, type Value } from "../../src/value/value.ts";

const stored = (value: Value) => unpack(JSON.parse(JSON.stringify(pack(value))));

const key = fc.oneof(fc.constantFrom("$", "v", "dict", "__proto__", "7"), fc.string(), fc.integer());
const { value: values } = fc.letrec<{ value: Value }>((tie) => ({
  value: fc.oneof(
    { depthSize: "small" },
    fc.constantFrom(null, true, "int"),
    fc.string({ unit: "binary" }),
    fc.bigInt().map(intOf),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(floatOf),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.array(fc.tuple(key, tie("value")), { maxLength: 4 }).map(dictOf),
  ),
}));

test("every value comes back as it was", () =>
  fc.assert(
    fc.property(values, (value) => {
      expect(stored(value)).toStrictEqual(value);
      expect(writeJson(stored(value))).toBe(writeJson(value));
    }),
  ));

const NOON = 1_782_907_200_000_001n;

test.for([
  new DateTime(NOON),
  DateTime.at(NOON, zoneNamed("Europe/Paris")),
  DateTime.at(NOON, fixedZone(-19_800_000_000n)),
  new CalendarDate(NOON),
  new ClockTime(NOON),
  new Duration(-5n),
  floatOf(Infinity),
  floatOf(Number.NaN),
])("%s comes back as what it was", (value) => {
  const facts = (each: Value) => [typeNameOf(each), String(each), each instanceof DateTime && each.zone?.name];
  expect(facts(stored(value))).toEqual(facts(value));
});

test("a secret is stored by name, wherever it stands, and an encoded one is masked", () => {
  const secrets: Record<string, string> = { TOKEN: "plum-1", PIN: "4471" };
  const world = new World({ ...createHost(), secrets: { get: (_, __, name) => secrets[name], all: () => new Map() } });
  for (const name of Object.keys(secrets)) world.readSecret("default", "depot", name);
  const value = { "by plum-1": ["Bearer plum-1", 4471], encoded: btoa("plum-1") };
  const packed = pack(value, world);
  expect(JSON.stringify(packed)).not.toMatch(/plum|4471|cGx1/);
  expect(unpack(packed, world.readSecret)).toEqual({ ...value, encoded: "***" });
  expect(unpack(packed)).toEqual({ "by ***": ["Bearer ***", "***"], encoded: "***" });
});
