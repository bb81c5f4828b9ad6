import { expect, test } from "vitest";
import { lambdaOf } from "../../src/stdlib/lambda/lambda.ts";

const nested = (opener: string, closer: string, depth: number) =>
  `lambda x: ${opener.repeat(depth)}0${closer.repeat(depth)}`;

test.each([
  ["(1 + ", ")", 256],
  ["max(1, ", ")", 1],
  ["x[", "]", 0],
  ["len([", "])", 1],
  ["len({1: ", "})", 1],
  ["len(x[:", "])", 0],
  ["sum(1 + n for n in [", "])", 128],
])("a lambda may nest %s%s up to the limit", (opener, closer, expected) => {
  const depth = 256 / closer.length;
  expect(lambdaOf(nested(opener, closer, depth))([0])).toBe(expected);
  expect(() => lambdaOf(nested(opener, closer, depth + 1))([0])).toThrow("limit of 256 levels");
});
