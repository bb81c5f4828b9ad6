import { expect, test } from "vitest";
import { createHost } from "../../src/host/host.ts";
import { effectAction } from "../../src/model/action.ts";
import { defineFunctionWithin, param } from "../../src/model/function.ts";
import { t } from "../../src/model/type.ts";
import { DryEffects } from "../../src/runtime/effects/dry.ts";
import { RealEffects } from "../../src/runtime/effects/real.ts";
import { prepare } from "../../src/runtime/prepare.ts";
import { Failure } from "../../src/source/errors.ts";
import { writeJson } from "../../src/value/json-write.ts";
import { loadText } from "../support/in-memory.ts";

/** Runs a workflow in which `length` is an effect, which fails the first time that it is asked about "flaky". */
async function run(text: string, effects: RealEffects = new RealEffects(createHost())) {
  const asked: string[] = [];
  const measure = effectAction({
    name: "length",
    help: "",
    effect: "network",
    params: { text: { type: t.str, help: "" } },
    async perform({ text: subject }) {
      asked.push(subject);
      if (asked.join() === "flaky") throw new Failure("no answer");
      return subject.length;
    },
  });
  const length = defineFunctionWithin({
    name: "length",
    help: "",
    params: [param("text", t.str)],
    returns: t.int,
    runWithin: ({ ask }, subject) => ask(measure, { text: subject }),
  });
  const { program } = loadText({ "wf.yaml": text });
  if (!program) throw new Error("no workflow");
  const language = { ...program.language, functions: new Map([["length", length]]) };
  const { result, errors } = await prepare({ ...program, language })({ effects });
  return { asked, result: writeJson(result), errors: errors.map(({ message }) => message) };
}

const EVERYWHERE = `
variables: {N: "\${{ length('var') }}", UNUSED: "\${{ length('unused') }}"}
steps:
  a:
    type: condition
    params: {n: "\${{ length('param') }}"}
    if: length('guard') == params.n && $N && (length('guard') || length('passed by'))
    extract: {sum: "\${{ $N + length('extract') }}"}
  b: {type: condition, if: $N}`;

test("an expression waits for an effect wherever it stands, and asks each question once", async () => {
  expect(await run(EVERYWHERE)).toEqual({
    asked: ["guard", "param", "var", "extract"],
    result: '{"a":{"sum":10},"b":{"result":true}}',
    errors: [],
  });
});

test("a dry run asks nothing", async () => {
  expect(await run(EVERYWHERE, new DryEffects(createHost(), new Map()))).toMatchObject({
    asked: [],
    result: '"<unknown: $N>"',
  });
});

test.each([
  [1, ["no answer"]],
  [2, []],
])("a question in a parameter is part of each of %i attempts", async (attempts, errors) => {
  const text = `steps: {a: {waitType: waitFor, retry: {max_attempts: ${attempts}, delay: 0}, params: {interval: sec, value: "\${{ length('flaky') * 0 }}"}}}`;
  expect(await run(text)).toMatchObject({ asked: Array(attempts).fill("flaky"), errors });
});

test("a step's `timeout` and `delay` may ask too", async () => {
  const policy = `timeout: "\${{ length('timeout') }}", retry: {max_attempts: 2, delay: "\${{ length('delay') * 0 }}"}`;
  const text = `steps: {a: {waitType: waitFor, ${policy}, params: {interval: sec, value: "\${{ length('n') - 2 }}"}}}`;
  expect(await run(text)).toMatchObject({
    asked: ["timeout", "delay", "n"],
    errors: [expect.stringContaining("at least 0")],
  });
});
