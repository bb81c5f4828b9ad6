import { expect, test } from "vitest";
import { MEBIBYTE } from "../../src/source/limits.ts";
import { Sandbox } from "../support/sandbox.ts";

const reshape = (ref: string, value: string, after = "") =>
  `  - {ref: ${ref}, depends_on: [${after}], action: core.transform.reshape, args: {value: ${value}}}\n`;
const repeated = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("");
const read = (index: number) => `"\${{ ACTIONS.a${index}.result }}"`;

/** Were a limit tested too late, the process would die of this cap on its memory. */
const capped = (files: Record<string, string>, command: string) =>
  new Sandbox(files).bash(`ulimit -d 1000000; wflow ${command} 2>&1`);

const DEEP = "limit of 256 levels";
const NODES = "limit of 1,000,000 nodes";

test.each<[string, string, () => string, string]>([
  ["brackets", "wf.yaml", () => `actions: ${"[".repeat(15 * MEBIBYTE)}`, DEEP],
  ["lists in lists", "wf.yaml", () => `actions:\n${"- ".repeat(MEBIBYTE / 2)}`, DEEP],
  ["blocks", "wf.kdl", () => "a{".repeat(7 * MEBIBYTE), DEEP],
  ["items", "wf.json", () => `{"actions": [${"1,".repeat(7 * MEBIBYTE)}1]}`, NODES],
  [
    "aliases",
    "wf.yaml",
    () => `actions: &a0 [1]\n${repeated(30, (n) => `k${n}: &a${n + 1} [*a${n}, *a${n}]\n`)}last: 1`,
    NODES,
  ],
])("a file of too many %s gets one error, in little memory", async (_, name, text, limit) => {
  const { status, stdout } = await capped({ [name]: text() }, `check ${name} --format json`);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([{ code: "limit", message: expect.stringContaining(limit) }]);
});

test.each([
  ["quoted", '"', '"'],
  ["raw", '#"', '"#'],
])("a %s KDL string may fill nearly the whole file", async (_, opener, closer) => {
  const text = `workflow "T" { note ${opener}${"é😀 text".repeat(MEBIBYTE)}${closer} }`;
  expect((await capped({ "wf.kdl": text }, "check wf.kdl")).stdout).toBe("no problems in 1 file\n");
});

test("a list that doubles at each step fails at the limit on items", async () => {
  const steps = repeated(40, (n) => reshape(`a${n + 1}`, `[${read(n)}, ${read(n)}]`, `a${n}`));
  const { status, stdout } = await capped({ "wf.yaml": `actions:\n${reshape("a0", "[1]")}${steps}` }, "run wf.yaml");
  expect(status).toBe(2);
  expect(stdout).toContain("limit of 10,000,000 items");
});

test("a large value is measured once, however many items hold it", async () => {
  const workflow = `actions:
  - ref: pairs
    action: core.transform.reshape
    for_each: \${{ for var.n in TRIGGER }}
    args: {value: "\${{ FN.length([TRIGGER, var.n]) }}"}
returns: \${{ FN.sum(ACTIONS.pairs.result) }}`;
  const files = { "wf.yaml": workflow, "input.json": JSON.stringify(Array.from({ length: 200_000 }, (_, n) => n)) };
  expect((await capped(files, "run wf.yaml --input-file input.json")).stdout).toBe("400000\n");
});

test("a payload that is one endless number is a bad line", async () => {
  const files = {
    "wf.yaml": `actions:\n${reshape("a", "1")}returns: \${{ TRIGGER }}`,
    lines: `${"1".repeat(11_000_000)}\n2\n`,
  };
  const { status, stdout } = await capped(files, "run wf.yaml < lines");
  expect(status).toBe(2);
  expect(stdout).toContain("line 1: the number has more than the limit of 10,000,000 digits");
  expect(stdout).toMatch(/^2$/m);
});

test("a command that nests too deeply fails its step", async () => {
  const text = `workflow "T" { shell "echo ${"$(".repeat(20_000)}{{env.HOME}}" }`;
  expect(await capped({ "wf.kdl": text }, "run wf.kdl")).toMatchObject({
    status: 2,
    stdout: expect.stringContaining(DEEP),
  });
});

test("a KDL node of millions of values gets one error, in little memory", async () => {
  const { stdout } = await capped({ "wf.kdl": `click ${"1 ".repeat(7 * MEBIBYTE)}` }, "check wf.kdl");
  expect(stdout).toContain("limit of 1,000,000 values");
});

test("lines that end in CR alone are refused with that cause", async () => {
  const files = { "wf.yaml": `actions:\n${reshape("a", "1")}returns: \${{ TRIGGER }}`, lines: '{"a":1}\r{"a":2}\r' };
  expect(await capped(files, "run wf.yaml < lines")).toMatchObject({
    status: 2,
    stdout: expect.stringContaining("the lines end in CR alone"),
  });
});

const checkExpression = (expression: string) =>
  capped(
    {
      "wf.json": JSON.stringify({
        actions: [{ ref: "a", action: "core.transform.reshape", args: { value: `\${{ ${expression} }}` } }],
      }),
    },
    "check wf.json",
  );

test.each([
  ["(", ")"],
  ["[", "]"],
  ["FN.not(", ")"],
  ['{"k": ', " }"],
])("an expression may nest %s%s up to the limit", async (opener, closer) => {
  const { stdout } = await checkExpression(`${opener.repeat(256)}1${closer.repeat(256)}`);
  expect(stdout).toBe("no problems in 1 file\n");
});

test("an expression may hold a very long text, but not millions of items", async () => {
  expect((await checkExpression(`'${"a".repeat(9 * MEBIBYTE)}'`)).stdout).toBe("no problems in 1 file\n");
  expect((await checkExpression(`[${"1,".repeat(3 * MEBIBYTE)}1]`)).stdout).toContain(NODES);
});

test.each([
  ["blank lines", "wf.kdl", () => `workflow "T" {${"\n".repeat(8 * MEBIBYTE)}  clik\n}`, 8 * MEBIBYTE + 1],
  ["stars", "wf.kdl", () => `workflow "T" { /*${"*".repeat(15 * MEBIBYTE)}*/\n  clik\n}`, 2],
  ["comment lines", "wf.yaml", () => `actions:\n${"#\n".repeat(MEBIBYTE)}  clik\n`, MEBIBYTE + 2],
])("a fault after millions of %s has its place", async (_, name, text, line) => {
  const { stdout } = await capped({ [name]: text() }, `check ${name} --format json`);
  expect(JSON.parse(stdout)).toMatchObject([{ line, column: 3 }]);
});

test("a payload of too many objects is refused before any is built", async () => {
  const files = {
    "wf.yaml": `actions:\n${reshape("a", "1")}returns: \${{ TRIGGER }}`,
    lines: `[${"{},".repeat(11_000_000)}{}]\n`,
  };
  expect((await capped(files, "run wf.yaml < lines")).stdout).toContain("limit of 10,000,000 items");
});

test("KDL blocks may nest up to the limit", async () => {
  const nested = (depth: number, step: string) =>
    `workflow "T" {\n${"repeat 1 {\n".repeat(depth - 1)}${step}\n${"}\n".repeat(depth)}`;
  expect((await capped({ "wf.kdl": nested(256, 'shell "echo deep"') }, "run wf.kdl")).stdout).toBe("deep\n");
  expect((await capped({ "wf.kdl": nested(256, "key = a") }, "check wf.kdl")).stdout).toContain("wf.kdl:257:5");
  expect((await capped({ "wf.kdl": nested(257, "click") }, "check wf.kdl")).stdout).toContain(DEEP);
});
