import { describe, expect, test } from "vitest";
import type { Example } from "../../src/cli/explain/explanation.ts";
import { EXPLANATIONS } from "../../src/cli/explain/explanations.ts";
import { CODES } from "../../src/source/codes.ts";
import { Sandbox } from "../support/sandbox.ts";

async function codesOf({ args, files }: Example): Promise<string[]> {
  const { stdout } = await new Sandbox(files).wflow(["check", "--format", "json", ...args]);
  return [...new Set<string>(JSON.parse(stdout).map(({ code }: { code: string }) => code))];
}

test("every code has an explanation", () => {
  expect(Object.keys(CODES).filter((code) => !(code in EXPLANATIONS))).toEqual([]);
});

describe("the failing example gives its code alone, and the passing one nothing", () => {
  test.for(Object.entries(EXPLANATIONS))("%s", async ([code, { failing, passing }]) => {
    expect(await Promise.all([codesOf(failing), codesOf(passing)])).toEqual([[code], []]);
  });
});

test("explain gives the reason, the way to silence it, and both examples", async () => {
  const { stdout, status } = await new Sandbox().wflow(["explain", "not-upstream"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^error\[not-upstream\]: [^]*side by side[^]*--allow\snot-upstream/);
  expect(stdout).toMatch(/Failing: wflow check flow.yaml\n[^]*Passing: [^]*depends_on: \[first\]/);
});

test("with no code it lists them, and for a misspelt one it names the nearest", async () => {
  const sandbox = new Sandbox();
  expect((await sandbox.wflow(["explain"])).stdout.trimEnd().split("\n")).toHaveLength(Object.keys(CODES).length);
  expect(await sandbox.wflow(["explain", "unknwon-ref"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("did you mean `unknown-ref`?"),
  });
});
