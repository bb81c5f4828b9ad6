import { describe } from "vitest";
import { tableOn } from "./table.ts";

const table = tableOn({
  site: "north/dock/7",
  "x-ray": { on: null },
  pumps: [
    { id: "p1", bar: 4, tags: ["new"], spare: false },
    { id: "p2", bar: "9", tags: [] },
    { id: "p3", bar: 2.5, tags: ["old", "loud"], valve: { id: "v1" } },
  ],
  mixed: [2, "a"],
});

describe("keys and indexes", () => table`
  TRIGGER.pumps[-1].valve.id => "v1"
  TRIGGER["x-ray"] => {"on":null}
  TRIGGER.pumps[0]["bar", "nothing", "id"] => [4,"p1"]
  TRIGGER.site[0] => "n"
  TRIGGER.nothing.at[3].all => null
  TRIGGER.pumps.length => null
  TRIGGER.constructor => null
  TRIGGER.pumps[0].bar[0] => null
`);

describe("when the result is a list", () => table`
  TRIGGER.pumps[*].valve.id => ["v1"]
  TRIGGER.nothing[*] => []
  TRIGGER.site[*] => ["north/dock/7"]
  TRIGGER.pumps[*].tags[*] => ["new","old","loud"]
  TRIGGER.pumps[1:2].id => "p2"
  TRIGGER.pumps[::-2].id => ["p3","p1"]
  TRIGGER.pumps[5:] => null
  TRIGGER.pumps[2].valve.* => "v1"
  TRIGGER..id => ["p1","p2","p3","v1"]
`);

describe("filters", () => table`
  TRIGGER.pumps[?(@.bar > 3)].id => ["p1","p2"]
  TRIGGER.pumps[?(@.bar > 2 & @.bar < 3)].id => ["p3"]
  TRIGGER.pumps[?spare].id => ["p1"]
  TRIGGER.pumps[?(@.spare != true)].id => ["p1"]
  TRIGGER.pumps[?(@.tags[*] == loud)].id => ["p3"]
  TRIGGER.pumps[?(@.id =~ "[13]$")].id => ["p1","p3"]
  TRIGGER.pumps[?(@.tags < 1)] => []
`);

describe("operations", () => table`
  TRIGGER.pumps[\id][*].id => ["p3","p2","p1"]
  TRIGGER.pumps[/nothing][*].id => ["p1","p2","p3"]
  TRIGGER.pumps[*].tags.´len´ => [1,0,2]
  TRIGGER.pumps[1].´keys´ => ["id","bar","tags"]
  TRIGGER.pumps[2].tags.´sorted´ => ["loud","old"]
  TRIGGER.mixed.´sorted´ => null
  TRIGGER.pumps[*].valve.´parent´.id => ["p3"]
  TRIGGER.site.´split(/, 1, 1)´ => "dock/7"
  TRIGGER.site.´sub(/(?P<side>\w+).(\w+)/, \2$&\g<side>)´ => "dock$&north/7"
  TRIGGER.site.´sub(/z/, y)´ => null
  TRIGGER.site.´sub(/n/, \3)´ fails: names the group
`);
