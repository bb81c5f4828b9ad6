import type { ActionDefinition } from "../../model/action.ts";
import { andThen } from "../../model/awaitable.ts";
import { roleOf } from "../../model/control.ts";
import type { Outcome } from "../../model/outcome.ts";
import { type CallStep, policyOf } from "../../model/step.ts";
import { describeValue } from "../../model/type-faults.ts";
import { Failure } from "../../source/errors.ts";
import { findUnknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import type { Frame } from "../frame.ts";
import { withForEach } from "./call/for-each.ts";
import { withExchange, withInteraction } from "./call/interaction.ts";
import { actionOf, compileInvocation, mockFor } from "./call/invoke.ts";
import { withKey, withOnce } from "./call/once.ts";
import { compilePatient, withAnswersFor, withShape } from "./call/parameters.ts";
import { compilePolicy, withDelay, withRetries, withTimeout, withUntil } from "./call/retry.ts";
import { compileSubflow } from "./call/subflow.ts";
import { conclude, concludeThrown } from "./conclude.ts";
import { patiently } from "./patiently.ts";
import type { Runner, StepContext, Work } from "./runner.ts";

export function compileCallStep(step: CallStep, context: StepContext): Runner {
  const action = actionOf(step, context);
  const work = compileWork(step, context, action);

  function succeed(frame: Frame, value: Value): Outcome {
    const { run } = frame;
    const result = run.resultOf(value);
    const doubt = run.givesUnknowns ? (findUnknown(result) ?? frame.notes?.doubt) : undefined;
    if (doubt) run.doubt ??= doubt;
    if (step.capture) run.capture(step.capture.text, doubt ? doubt.relabel(step.capture.text) : result);
    const outcome = conclude(step, frame, { status: "succeeded", result, doubt }, action);
    // Later steps need the keys that it fetched, as they do secrets.
    const entry = step.keysIn && run.language.entryOf?.({ status: "succeeded", result: value, doubt });
    if (entry) frame.results.set(step.ref, entry, frame.premise);
    return outcome;
  }
  const fail = (frame: Frame, error: unknown): Outcome => concludeThrown(step, frame, error, "ExecutionError", action);

  const runner: Runner = (frame) => {
    let value: ReturnType<Work>;
    try {
      value = work(frame);
    } catch (error) {
      return fail(frame, error);
    }
    if (!(value instanceof Promise)) return succeed(frame, value);
    return value.then(
      (result) => succeed(frame, result),
      (error: unknown) => fail(frame, error),
    );
  };
  return step.interaction ? withExchange(runner, step, step.interaction) : runner;
}

/** From the inside out. A part that the step does not ask for adds nothing. */
function compileWork(step: CallStep, context: StepContext, action: ActionDefinition): Work {
  const { language } = context;
  const { forEach, retry, delay, environment, interaction, idempotencyKey, shape } = step;
  const isSubflow = roleOf(action) === "subflow";
  let work = isSubflow ? compileSubflow(step, context) : compileInvocation(step, step, context, !forEach);
  if (forEach && !isSubflow) work = withWholeMock(withForEach(work, forEach, language), step);
  if (step.parameters) work = patiently(work, step);
  if (retry?.timeout && (action.kind !== "pure" || forEach)) work = withTimeout(work, retry.timeout, language);
  if (retry && retry.attempts !== 1) work = withRetries(work, step, retry, language);
  if (step.parameters) work = withAnswersFor(work, policyOf(step), step, language);
  // An action that has succeeded is not performed again because its outputs could not be shaped.
  if (idempotencyKey && shape) work = withOnce(work, "action");
  if (shape) work = withShape(work, step, compilePatient(shape, step, language));
  if (idempotencyKey) work = withKey(withOnce(work, "step"), compilePatient(idempotencyKey, step, language));
  if (interaction) work = withInteraction(work, step, interaction, language);
  if (delay) work = withDelay(work, delay, language);
  if (retry?.until) work = withUntil(work, step, retry.until, language);
  return environment ? withEnvironment(work, compilePolicy(environment, language)) : work;
}

/** A mock is the whole loop's result. The items are still walked, so that their arguments are shown. */
function withWholeMock(work: Work, step: CallStep): Work {
  return (frame) =>
    andThen(work(frame), (result) => {
      const mock = mockFor(step, frame);
      return mock === undefined ? result : mock;
    });
}

function withEnvironment(work: Work, environmentOf: (frame: Frame) => Value): Work {
  return async (frame) => {
    const name = environmentOf(frame) ?? frame.environment;
    if (typeof name !== "string" && !findUnknown(name))
      throw new Failure(`\`environment\` must be str, not ${describeValue(name)}`, { type: "ApplicationError" });
    const own = { ...frame, environment: String(name) };
    return Promise.try(work, own).finally(() => (frame.attempt = own.attempt));
  };
}
