import { expect, test } from "vitest";
import { Failure } from "../../src/source/errors.ts";
import { evaluate } from "../support/evaluate.ts";

/**
 * One test a line: `EXPRESSION => JSON`, or `EXPRESSION fails: PART OF THE MESSAGE`. Backslashes stand for themselves,
 * and ´ for a backtick. `trigger` is the payload.
 */
export function table(lines: TemplateStringsArray, trigger: unknown = null): void {
  const context = JSON.stringify({ TRIGGER: trigger });
  for (const line of lines.raw
    .join("")
    .replaceAll("´", "`")
    .trim()
    .split(/\s*\n\s*/)) {
    const [expression = "", verb, expected = ""] = line.split(/ (=>|fails:) /);
    test(line, () => {
      if (verb === "=>") return expect(evaluate(expression, context)).toBe(expected);
      expect(verb).toBe("fails:");
      expect(() => evaluate(expression, context)).toThrow(Failure);
      expect(() => evaluate(expression, context)).toThrow(expected);
    });
  }
}

export const tableOn = (trigger: unknown) => (lines: TemplateStringsArray) => table(lines, trigger);
