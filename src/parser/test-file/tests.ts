import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Name, Span } from "../../source/source.ts";
import type { Value } from "../../value/value.ts";
import { Keys } from "../yaml/keys.ts";
import { isNull, toValue, type YamlMap, type YamlNode } from "../yaml/tree.ts";
import { EXPECT, STEP_EXPECTATION, TEST, TEST_FILE } from "./shapes.ts";

/** A value of the test file, with its place. */
export interface Written<T = Value> {
  readonly value: T;
  readonly span: Span;
}

export type Status = "succeeded" | "failed" | "skipped";

/** What is asked of a run or of a step. */
export interface Expectation {
  readonly status: Written<Status> | undefined;
  readonly result: Written | undefined;
  readonly error: Written<string> | undefined;
}

export interface StepExpectation extends Expectation {
  readonly ref: Name;
  readonly args: Written | undefined;
}

export interface WorkflowTest {
  readonly name: Name;
  readonly input: Value | undefined;
  readonly vars: ReadonlyMap<string, Value>;
  readonly secrets: ReadonlyMap<string, ReadonlyMap<string, string>>;
  readonly env: ReadonlyMap<string, string | null>;
  /** The span of each of these is its key's. */
  readonly mocks: ReadonlyMap<string, Written>;
  readonly fails: ReadonlyMap<string, Written<string>>;
  readonly run: Expectation & { readonly status: Written<Status> };
  readonly steps: readonly StepExpectation[];
}

export interface TestFile {
  readonly workflow: Name | undefined;
  readonly tests: readonly WorkflowTest[];
}

/** What is faulty is reported and left out, so that the rest is still checked. */
export function parseTestFile(root: YamlNode | undefined, diagnostics: Diagnostics): TestFile {
  const keys = new Keys(root, TEST_FILE, diagnostics);
  return {
    workflow: keys.name("workflow"),
    tests: keys.items("tests").flatMap((node) => readTest(node, diagnostics) ?? []),
  };
}

function readTest(node: YamlNode, diagnostics: Diagnostics): WorkflowTest | undefined {
  const keys = new Keys(node, TEST, diagnostics);
  const expect = new Keys(keys.map("expect"), EXPECT, diagnostics);
  const name = keys.name("name");
  if (!name) return undefined;

  const text = (value: YamlNode, noun: string): string => {
    if (value.kind === "scalar" && !isNull(value)) return value.text.text;
    diagnostics.report("bad-value", value.span, `${noun} must be text`);
    return "";
  };
  const readSecret = (secret: YamlNode): Map<string, string> => {
    if (secret.kind === "map") return readEach(secret, (value) => text(value, "the value of a secret's key"));
    diagnostics.report("bad-value", secret.span, "a secret must be a map of keys", { hint: "write `{KEY: value}`" });
    return new Map();
  };
  return {
    name,
    input: keys.value("input"),
    vars: readEach(keys.map("vars"), toValue),
    secrets: readEach(keys.map("secrets"), readSecret),
    env: readEach(keys.map("env"), (value) => (isNull(value) ? null : text(value, "an environment variable"))),
    mocks: readEach(keys.map("mocks"), (value, { span }) => ({ value: toValue(value), span })),
    fails: readEach(keys.map("fails"), (value, { span }) => ({ value: text(value, "a step's error"), span })),
    run: readRun(expect, keys.map("expect"), keys.keySpan("expect") ?? name.span),
    steps: [...readEach(expect.map("steps"), (value, ref) => readStep(value, ref, diagnostics)).values()],
  };
}

function readStep(node: YamlNode, ref: Name, diagnostics: Diagnostics): StepExpectation {
  const keys = new Keys(node, STEP_EXPECTATION, diagnostics);
  return {
    ref,
    status: writtenOf(keys.value("status"), keys.keySpan("status")),
    args: writtenOf(keys.value("args"), keys.keySpan("args")),
    result: resultIn(node),
    error: writtenOf(keys.value("error"), keys.keySpan("error")),
  };
}

function readRun(keys: Keys<typeof EXPECT.keys>, node: YamlNode | undefined, holder: Span): WorkflowTest["run"] {
  const error = writtenOf(keys.value("error"), keys.keySpan("error"));
  const status = keys.value("status") ?? (error ? "failed" : "succeeded");
  return { status: { value: status, span: keys.keySpan("status") ?? holder }, result: resultIn(node), error };
}

/** Here null is a value to expect, where `Keys` would take it for none. */
function resultIn(node: YamlNode | undefined): Written | undefined {
  const entry = node?.kind === "map" ? node.entries.get("result") : undefined;
  return entry && { value: toValue(entry.value), span: entry.key.span };
}

const writtenOf = <T>(value: T | undefined, span: Span | undefined): Written<T> | undefined =>
  value === undefined || !span ? undefined : { value, span };

function readEach<T>(map: YamlMap | undefined, read: (value: YamlNode, key: Name) => T): Map<string, T> {
  return new Map(
    Array.from(map?.entries ?? [], ([text, { key, value }]) => [text, read(value, { text, span: key.span })]),
  );
}
