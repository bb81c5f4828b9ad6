import fs from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { createHost } from "../../src/host/host.ts";
import type { Program } from "../../src/model/language.ts";
import { nextSlot } from "../../src/model/schedule/slots.ts";
import { parseClassicCron, parseCron } from "../../src/parser/cron.ts";
import { parseTestFile } from "../../src/parser/test-file/tests.ts";
import { parseYaml } from "../../src/parser/yaml/document.ts";
import { yaml12 } from "../../src/parser/yaml/scalars.ts";
import { DryEffects } from "../../src/runtime/effects/dry.ts";
import { prepare } from "../../src/runtime/prepare.ts";
import { Diagnostics } from "../../src/source/diagnostics.ts";
import { Failure, tryOrFailure } from "../../src/source/errors.ts";
import { Source, type Span } from "../../src/source/source.ts";
import { fillHoles, HOLE } from "../../src/stdlib/kdl/shell-quoting.ts";
import { lambdaOf } from "../../src/stdlib/lambda/lambda.ts";
import { finderOf } from "../../src/stdlib/path/from-text.ts";
import { readJson } from "../../src/value/json-read.ts";
import { writeJson } from "../../src/value/json-write.ts";
import { evaluate } from "../support/evaluate.ts";
import { faultsIn, loadText } from "../support/in-memory.ts";
import { ROOT } from "../support/sandbox.ts";
import * as corpus from "./corpus.ts";
import { mutantsOf } from "./mutations.ts";

// For a longer search: WFLOW_FUZZ_RUNS=20000 WFLOW_SEED=$RANDOM npx vitest run test/fuzz
const RUNS = Number(process.env["WFLOW_FUZZ_RUNS"] ?? 500);

const fuzz = (texts: readonly string[], use: (text: string) => unknown) =>
  fc.assert(
    fc.asyncProperty(mutantsOf(texts), async (text) => void (await use(text))),
    { numRuns: RUNS },
  );

function expectInsideItsFile({ source, start, end }: Span) {
  expect(0 <= start && start <= end && end <= source.text.length, `the span ${start}..${end}`).toBe(true);
}

/** Any error but a `Failure` is a bug, and fails the test. */
function attempt(action: () => unknown) {
  const result = tryOrFailure(action);
  if (result instanceof Failure && result.span) expectInsideItsFile(result.span);
}

const fixtures = (pattern: string) =>
  fs
    .globSync(pattern, { cwd: `${ROOT}/fixtures` })
    .sort()
    .map((file) => fs.readFileSync(path.join(ROOT, "fixtures", file), "utf8"));

/** A mutant is never run for real. */
function dryRun(program: Program) {
  const effects = new DryEffects(createHost(), new Map());
  return prepare(program)({ effects, listener: () => {} });
}

test.each([
  ["KDL", "wf.kdl", [...fixtures("kdl/*.kdl"), ...corpus.KDL_FILES]],
  ["Tracecat", "wf.yaml", [...fixtures("{tracecat,integrations}/**/*.{yaml,yml}"), ...corpus.TRACECAT_FILES]],
  ["Keyless", "wf.yaml", [...fixtures("keyless/*.yaml"), ...corpus.KEYLESS_FILES]],
])("a damaged %s file gets diagnostics inside it, or else a dry run", (_, name, texts) =>
  fuzz(texts, async (text) => {
    const { program, diagnostics } = loadText({ [name]: text, "lib/measure.kdl": 'shell "du" as=size' });
    for (const { span } of diagnostics) expectInsideItsFile(span);
    if (program && diagnostics.every(({ severity }) => severity === "warning")) await dryRun(program);
  }),
);

test.each([
  ["tracecat", corpus.TRACECAT_EXPRESSIONS],
  ["keyless", corpus.KEYLESS_EXPRESSIONS],
])("a damaged %s expression gives a value or a failure", (dialect, texts) => {
  const context = writeJson({ [dialect === "tracecat" ? "TRIGGER" : "trigger"]: corpus.DATA });
  return fuzz(texts, (text) => attempt(() => evaluate(text, context, dialect)));
});

test("a damaged test file gets diagnostics inside it", () =>
  fuzz(corpus.TEST_FILES, (text) => {
    const diagnostics = new Diagnostics();
    parseTestFile(parseYaml(new Source("wf.test.yaml", text), diagnostics)?.read(yaml12), diagnostics);
    for (const { span } of diagnostics.list()) expectInsideItsFile(span);
  }));

test("a damaged path gives matches or a failure", () =>
  fuzz(corpus.PATHS, (text) => attempt(() => finderOf(text)(corpus.DATA))));

test("a damaged lambda gives a value or a failure", () =>
  fuzz(corpus.LAMBDAS, (text) => attempt(() => lambdaOf(text)(corpus.DATA))));

test("a damaged cron expression gives a later slot, none, or a failure", () =>
  fuzz(corpus.CRONS, (text) => {
    const now = Date.UTC(2027, 2, 27);
    for (const parse of [parseCron, (each: string) => parseClassicCron(each, "Europe/Oslo")])
      attempt(() => expect(nextSlot({ timing: parse(text).cron }, now) ?? Infinity).toBeGreaterThan(now));
  }));

test("each value in a damaged command is given exactly one place", () =>
  fuzz(corpus.COMMANDS, (text) => {
    let filled = 0;
    const script = tryOrFailure(() => fillHoles(text, () => `\${V${++filled}}`));
    if (script instanceof Failure) return;
    expect(script).not.toContain(HOLE);
    expect(filled).toBe(text.split(HOLE).length - 1);
  }));

test("damaged JSON is refused when JavaScript refuses it, and otherwise survives a round trip", () =>
  fuzz(corpus.JSON_TEXTS, (text) => {
    const value = tryOrFailure(() => readJson(text));
    if (value instanceof Failure)
      return /limit|too large/.test(value.message) || expect(() => JSON.parse(text)).toThrow();
    JSON.parse(text);
    return expect(writeJson(readJson(writeJson(value)))).toBe(writeJson(value));
  }));

test("an empty action name, which mutants found, is a fault", () => {
  expect(faultsIn({ "wf.yaml": 'actions: [{ref: a, action: ""}]' })).toEqual(['1 bad-value: ""']);
});
