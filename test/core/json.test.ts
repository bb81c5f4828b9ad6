import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseExact, readExactJson } from "../../src/value/decimal.ts";
import { readNatively } from "../../src/value/json-native.ts";
import { readJson } from "../../src/value/json-read.ts";
import { writeJson } from "../../src/value/json-write.ts";
import type { List } from "../../src/value/value.ts";

test.each([
  "2.0",
  "[2.0,-0.0,1e+16,2.5e-07,0.30000000000000004]",
  '{"id":9007199254740993,"wei":-1234567890123456789012345}',
  '{"b":1,"503":2,"200":3}',
  '{"__proto__":{"a":1},"constructor":2,"toJSON":3}',
  '"東京 😀 \\u0000"',
])("%s survives", (text) => expect(writeJson(readJson(text))).toBe(text));

test.each([
  ["[ 1E2 , 0.00001, -0, 1.00000000000000000001 ]", "[100.0,1e-05,0,1.0]"],
  ['{"b": 1, "\\u0031": 2, "b": 3}', '{"b":3,"1":2}'],
])("%s reads as %s", (text, written) => expect(writeJson(readJson(text))).toBe(written));

test.each(["", "[1,]", "{'a': 1}", "NaN", "01", '"a\nb"', '"\\x"', "1 2"])("%j is refused with its place", (text) => {
  expect(() => readJson(text)).toThrow(/^not JSON: expected .* at character \d+/);
});

test("nesting has its limit on both paths", () => {
  for (const leaf of ["1", "1.0"]) {
    const nested = (depth: number) => "[".repeat(depth) + leaf + "]".repeat(depth);
    expect(writeJson(readJson(nested(256)))).toBe(nested(256));
    for (const depth of [257, 100_000]) expect(() => readJson(nested(depth))).toThrow("limit of 256");
  }
});

test.each([
  ["floats", (text: string) => readJson(text)],
  ["decimals", readExactJson],
])("with %s, the quick path never differs from the exact one", async (_, read) => {
  const number = fc.stringMatching(/^-?(0|[1-9]\d{0,19})(\.0{0,6}\d{1,18})?([eE][+-]?\d)?$/);
  const key = fc.constantFrom("k", "7", "7a", "\\u0037", "__proto__");
  const document = fc.tuple(number, key, fc.json({ maxDepth: 2 }), fc.constantFrom("", " ", "\n\t"));
  await fc.assert(
    fc.property(document, ([digits, name, json, space]) => {
      for (const items of [json, `${space}${digits}${space}`, `{"a":0,"${name}"${space}:${space}${digits}${space}}`]) {
        // The exponent at the end forces the exact path.
        const [exact] = read(`[[${items}],1e0]`) as List;
        expect(writeJson(read(`[${items}]`))).toBe(writeJson(exact ?? null));
      }
    }),
    { numRuns: 2000 },
  );
});

test.each(["2027-01-15T08:00:00.000Z", "08:00:00.000012+00:00", "2001:db8:85e3::1", "00:1e:c2:0a"])(
  "the string %s keeps a payload on the quick path",
  (text) => expect(readNatively(JSON.stringify({ text }))).toEqual({ text }),
);

test("short fractions become decimals, wherever they stand", () => {
  const [list, { __proto__: inner }] = readExactJson('[[1.50, 2, "3.5"], {"__proto__": {"k": -0.001}}]') as [
    List,
    object,
  ];
  expect([list, inner]).toStrictEqual([[parseExact("1.5"), 2, "3.5"], { k: parseExact("-0.001") }]);
});

test.each([
  ['{"a": 1,\n}', "drop the last comma"],
  ["// note\n{}", "no comments"],
  ["```json\n{}\n```", "Markdown fence"],
  ["[NaN]", "no NaN"],
  ["[None]", "`null`"],
  ["{'a': 1}", "double quotes, `"],
  ["\uFEFF{}", "byte-order mark"],
])("%j is refused with its cause", (text, cause) => {
  expect(() => readJson(text)).toThrow(cause);
});

test("brackets and commas inside a long text do not count against the limits", () => {
  const text = String.raw`\"[,{`.repeat(300_000);
  expect(readJson(JSON.stringify([text]))).toEqual([text]);
});
