import { Decimal } from "decimal.js";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  add,
  compare,
  divide,
  multiply,
  parseExact,
  remainder,
  roundTo,
  shift,
  subtract,
} from "../../src/value/decimal.ts";
import { evaluate } from "../support/evaluate.ts";

const CONTEXT = `{
  "trigger": {"n": 0.100000000000000001, "list": [4, 5, 6], "map": {"a-b": 1, "and": 2}, "text": "abc"},
  "variables": {"A": 2, "AB": "x", "NONE": null},
  "resources": {"1st-desk": {"city": "Oslo"}},
  "steps": {"look-up": {"status": "succeeded", "outputs": {"id": 7}}}
}`;
const valueOf = (text: string) => evaluate(text, CONTEXT, "keyless");

test.each([
  ["0.1 + 0.2", "0.3"],
  ["1.50 * 2", "3"],
  ["2 / 3", "0.666666666666666666"],
  ["-2 / 3", "-0.666666666666666666"],
  ["1 / 1073741824", "0.000000000931322574615478515625"],
  ["-7 % 3", "-1"],
  ["5.5 % 2", "1.5"],
  ["9007199254740993 + '1'", "9007199254740994"],
  ["1e-7 + 1e21", "1000000000000000000000.0000001"],
  ["0 * -1", "0"],
  ["trigger.n * 10", "1.00000000000000001"],
  ["1 + 2 * 3 - -1", "8"],
  ["(1 < 2 == true, !0 == true, not 1 or 0)", "[true,true,0]"],
  ["0 ? 1 / 0 : null ? 'b' : 'c'", '"c"'],
  ["(1 || 1 / 0, '' && 1 / 0)", '[1,""]'],
  ["(2 ≠ 3, 2 neq 2, 2 ≤ 2, 3 ≥ 4, 1 lt 2, 1 gte 1)", "[true,false,true,false,true,true]"],
  [
    "('10' > '9', 'a10' > 'a9', '5.0' == 5, '5.0' == '5', true == 1, null == '')",
    "[true,false,true,false,false,false]",
  ],
  ["0x70997970C51812dc3A010C7d01b50e0d17dc79C8 == 0x70997970c51812dc3a010c7d01b50e0d17dc79c8", "true"],
  ["0xAB == 0xab", "false"],
  ["{'a': [1, '2'], 'b': null} == {'b': null, 'a': (1, 2,)}", "true"],
  ["((), (1), (1,), [], {})", "[[],1,[1],[],{}]"],
  [String.raw`'it\'s\n' == "it's\u000a"`, "true"],
  ["(trigger.list[-1], trigger.list[$A], trigger.list[9], trigger.text[0])", "[6,6,null,null]"],
  ["(trigger.map['a-b'], trigger.map.and, trigger.none.deeper, trigger.constructor)", "[1,2,null,null]"],
  ["(steps.look-up.outputs.id, resources.1st-desk.city, $A-1, var[concat('A', 'B')])", '[7,"Oslo",1,"x"]'],
  [
    "$AB $A. $$A $$$A $5 ${X} $.a $ ${{ $NONE }}|${{ [1.50, 'a'] }} $${{",
    '"x 2. $A $2 $5 ${X} $.a $ |[1.5,\\"a\\"] ${{"',
  ],
  ["${{ {'a': {'b': '}}'}} }}", '{"a":{"b":"}}"}}'],
  ["${{ '$A' }}!", '"$A!"'],
  [
    "(parseUnits('1.5', 6), formatUnits(1, 18), toWei(2.5, 'gwei'), fromWei(1e18))",
    "[1500000,0.000000000000000001,2500000000,1]",
  ],
  [
    "(toNumber('0xff'), toNumber('1.50'), toHex(255), toHex(2e20), toString(null))",
    '[255,1.5,"0xff","0xad78ebc5ac6200000",""]',
  ],
  [
    "(round(2.5), round(-2.5), round(1.005, 2), floor(-1.1), ceil(1.01, 1), round(1250, -2))",
    "[3,-3,1.01,-2,1.1,1300]",
  ],
  ["(min(3, '2.5', 4), max(1, '10', 9), abs(-0.5))", "[2.5,10,0.5]"],
  [`fromJson('{"n": 0.100000000000000001, "e": 1E3}')`, '{"n":0.100000000000000001,"e":1000}'],
  ["(concat((1,), [[2]]), concat('a', 1.50, null, [1]), toJson('a'))", '[[1,[2]],"a1.5[1]","\\"a\\""]'],
  ["(length('a😀'), length(trigger.map), contains([1], '1.0'), contains(trigger.map, 'and'))", "[2,2,true,true]"],
  ["(contains('abc', null), startsWith('abc', 'A'), endsWith('abc', 'c'))", "[false,false,true]"],
  ["join(split(upper(trim(' a,b ')), ','), lower('X'))", '"AxB"'],
  ["addTime('2027-01-31T10:00:00+01:00', 1, 'months')", '"2027-02-28T09:00:00Z"'],
  ["addTime('2027-01-01', -0.5, 'day')", '"2026-12-31T12:00:00Z"'],
])("%s is %s", (text, json) => expect(valueOf(text)).toBe(json));

test.each([
  ["1 / 0", "division by zero"],
  ["1 % 0.0", "division by zero"],
  ["'a' + 'b'", "takes numbers"],
  ["null < 1", "cannot order"],
  ["'a' < 1", "cannot order"],
  ["1 < 2 < 3", "do not chain"],
  ["1 +", "expected a value"],
  ["[1 2]", "expected `]`"],
  ["{a: 1}", "expected `}`"],
  ["triger.n", "not a root"],
  ["$B", "no variable is named `B`"],
  ["a ${{ 1", "never closed"],
  ["parseUnits(1.9999999, 6)", "more than 6 decimals"],
  ["toHex(-1)", "whole number from 0"],
  ["1e999999999", "exponent is past the limit of 20,000"],
  ["1e-99999999999999999", "exponent is past the limit of 20,000"],
  ["addTime('2027-02-30', 1, 'day')", "not a date"],
  ["addTime(now(), 1e30, 'day')", "outside the years"],
  ["(".repeat(257) + "1" + ")".repeat(257), "256 levels"],
])("%s is refused: %s", (text, words) => expect(() => valueOf(text)).toThrow(words));

test("the deepest nesting that is allowed fits on the stack", () => {
  expect(valueOf("abs(".repeat(256) + "-1" + ")".repeat(256))).toBe("1");
});

test("arithmetic agrees with integer arithmetic on base units", async () => {
  const units = fc.bigInt({ min: -(10n ** 40n), max: 10n ** 40n });
  const tokens = (value: bigint) => shift(parseExact(String(value)), -18);
  await fc.assert(
    fc.property(units, units, (a, b) => {
      const [x, y] = [tokens(a), tokens(b)];
      expect(String(shift(add(x, y), 18))).toBe(String(a + b));
      expect(String(shift(subtract(x, y), 18))).toBe(String(a - b));
      expect(String(shift(multiply(x, y), 36))).toBe(String(a * b));
      expect(Math.sign(compare(x, y))).toBe(a < b ? -1 : a > b ? 1 : 0);
      if (b === 0n) return;
      expect(String(divide(multiply(x, y), y))).toBe(String(x));
      expect(BigInt(String(shift(divide(x, y), 18)).replace(/\..*/, ""))).toBe((a * 10n ** 18n) / b);
    }),
  );
});

test("reading, dividing and rounding agree with decimal.js", async () => {
  const Wide = Decimal.clone({ precision: 2000, rounding: Decimal.ROUND_DOWN });
  const written = fc.stringMatching(
    /^[-+]?(?:[0-9]{1,30}\.?[0125]{0,9}|\.[0-9]{1,3}|[0125]{1,4})(?:[eE][-+]?[0-2]?[0-9])?$/,
  );
  const ways = { floor: Wide.ROUND_FLOOR, ceil: Wide.ROUND_CEIL, round: Wide.ROUND_HALF_UP };
  const agree = (ours: unknown, theirs: Decimal) => expect(String(ours)).toBe(theirs.plus(0).toFixed());
  await fc.assert(
    fc.property(written, written, fc.integer({ min: -5, max: 9 }), (a, b, places) => {
      const [x, y, wideX] = [parseExact(a), parseExact(b), new Wide(a)];
      agree(x, wideX);
      for (const way of ["floor", "ceil", "round"] as const)
        agree(roundTo(x, places, way), wideX.toNearest(`1e${-places}`, ways[way]));
      if (y === 0) return;
      agree(remainder(x, y), wideX.mod(b));
      const quotient = wideX.div(b);
      agree(divide(x, y), quotient.precision() < 1000 ? quotient : quotient.toDecimalPlaces(18));
    }),
    { numRuns: 500 },
  );
});

test("a number may have hundreds of thousands of digits", () => {
  const nines = "9".repeat(100_000);
  expect(valueOf(`0.${nines} * ${nines} / 3 * 3 + 2`)).toBe(`1${"0".repeat(100_000)}.${"0".repeat(99_999)}1`);
});

test("but not more than a million", () => {
  expect(() => multiply(shift(1, 600_000), shift(1, 600_000))).toThrow("limit of 1,000,000 digits");
});
