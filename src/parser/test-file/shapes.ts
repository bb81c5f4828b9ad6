import { t } from "../../model/type.ts";
import { mapShape } from "../yaml/keys.ts";

const map = t.dict();

/** A misspelt key would leave a test that passes for the wrong reason, so here it is an error. */
const unknownKey = "unknown-field";

export const isTestFileName = (file: string): boolean => /\.test\.ya?ml$/i.test(file);

export const TEST_FILE = mapShape({
  noun: "a test file",
  unknownKey,
  keys: {
    workflow: { type: t.str, required: true, help: "The workflow's path, relative to this file." },
    description: { type: t.str, help: "What these tests are for." },
    tests: { type: t.list(t.any), required: true, help: "A list of tests, each with `name` and `expect`." },
  },
});

/** Each item of `tests`. */
export const TEST = mapShape({
  noun: "a test",
  unknownKey,
  keys: {
    name: { type: t.union(t.str, t.num), required: true, help: "What the test shows, in a few words." },
    description: { type: t.str, help: "More about it." },
    input: { type: t.any, help: "The run's payload." },
    vars: { type: map, help: "Variables by name, as `--var` sets them." },
    secrets: { type: map, help: "Made-up secrets: for each name, its keys and their values." },
    env: { type: map, help: "Environment variables by name; null unsets one." },
    mocks: { type: map, help: "Results by step ref, given in place of running those steps." },
    fails: { type: map, help: "Error texts by step ref, with which those steps fail." },
    expect: { type: map, required: true, help: "What must be true of the run; `{}` asks only that it succeeds." },
  },
});

export const EXPECT = mapShape({
  noun: "`expect`",
  unknownKey,
  keys: {
    status: { type: t.enum("succeeded", "failed", "skipped"), help: "How the run ends; by default `succeeded`." },
    result: { type: t.any, help: "The run's result, compared whole." },
    error: { type: t.str, help: "Text that the run's error holds." },
    steps: { type: map, help: "What must be true of each step, by ref." },
  },
});

/** Each value of `expect.steps`. */
export const STEP_EXPECTATION = mapShape({
  noun: "a step's expectation",
  unknownKey,
  keys: {
    status: { type: t.enum("succeeded", "failed", "skipped"), help: "How the step ends." },
    args: { type: map, help: "Arguments that the step is called with; it may have more." },
    result: { type: t.any, help: "The step's result, compared whole." },
    error: { type: t.str, help: "Text that the step's error holds." },
  },
});
