import type { ActionDefinition, Arguments, EffectAction, Steering, TemplateAction } from "../../../model/action.ts";
import { andThen, type Awaitable } from "../../../model/awaitable.ts";
import { entryOf } from "../../../model/expression.ts";
import type { Invocation, Step } from "../../../model/step.ts";
import { Failure } from "../../../source/errors.ts";
import { findUnknown } from "../../../value/unknown.ts";
import type { Value } from "../../../value/value.ts";
import { readsAny } from "../../expression/explain.ts";
import { surroundingsOf } from "../../expression/surroundings.ts";
import type { Frame } from "../../frame.ts";
import { redact } from "../../redacted.ts";
import type { StepContext, Work } from "../runner.ts";
import { compileArguments, compileDefaults } from "./arguments.ts";
import { hidingKeys } from "./keys.ts";
import { compileParameters } from "./parameters.ts";
import { compileTemplate } from "./template.ts";

export function actionOf({ action }: Invocation, { language }: StepContext): ActionDefinition {
  const definition = language.actions.get(action.text);
  if (!definition) throw new Failure(`no action is named \`${action.text}\``, { span: action.span });
  return definition;
}

/** One call of an action: its arguments are evaluated, and it runs. With `mockable`, a mock stands in for it. */
export function compileInvocation(step: Step, invocation: Invocation, context: StepContext, mockable = true): Work {
  const action = hidingKeys(actionOf(invocation, context), step, context.language);
  const argumentsOf =
    step.kind === "call" && step.parameters
      ? compileParameters(invocation, action, context.language)
      : compileArguments(invocation, action, context);
  const withDefaults = compileDefaults(action);
  const hides = context.template?.hides || context.hidden.has(step.ref) || readsAny(invocation.args, context.hidden);
  const apply =
    action.kind === "template"
      ? compileTemplate(step, action, hides, context, (part, inner) => compileInvocation(part, part, inner, false))
      : compileApply(step, action);
  const isHidden = (name: string): boolean => {
    if (context.template?.hides) return true;
    const written = entryOf(invocation.args, name) ?? invocation.args;
    return (context.hidden.has(step.ref) && action.kind === "pure") || readsAny(written, context.hidden);
  };

  function announce(given: Arguments, { run, notes, address }: Frame): void {
    const shown = Object.entries(given).map(([name, value]) => [
      name,
      isHidden(name) ? redact(value) : run.effects.masker.value(value),
    ]);
    const args: Arguments = Object.fromEntries(shown);
    notes?.calls.push(args);
    run.emit?.({ type: "step-started", step, address, action, args });
  }

  const invoke = (frame: Frame, given = argumentsOf(frame)): Awaitable<Value> => {
    if (frame.notes) announce(given, frame);
    const args = withDefaults(given);
    const mock = mockable ? mockFor(step, frame) : undefined;
    // The door hears of an effect even when it is mocked, as later answers may depend on it.
    return mock === undefined || (action.kind === "effect" && step.kind === "call") ? apply(args, frame) : mock;
  };
  if (step.kind !== "call" || !step.parameters || action.kind !== "effect") return invoke;
  return (frame) => {
    const { run, address, actingAs: runId = run.id } = frame;
    return andThen(run.effects.recall?.({ runId, address, action }), (earlier) => invoke(frame, earlier));
  };
}

export function mockFor(step: Step, { run, notes, address }: Frame): Value | undefined {
  const mock = run.effects.mock?.(step.ref, address);
  if (notes && mock !== undefined) notes.mocked = true;
  return mock;
}

function compileApply(
  step: Step,
  action: Exclude<ActionDefinition, TemplateAction>,
): (args: Arguments, frame: Frame) => Awaitable<Value> {
  if (action.kind === "effect") return (args, frame) => perform(step, action, args, frame);
  // What to do with them is up to whoever runs the step.
  if (action.kind === "control") return (args) => args;
  const takesUnknowns = action.kind === "pure" && action.takesUnknowns;
  return (args, frame) => {
    const unknown = frame.run.givesUnknowns && !takesUnknowns ? findUnknown(args) : undefined;
    if (unknown) return unknown.relabel(unknown.label);
    return action.kind === "pure" ? action.run(args) : action.run(args, steeringFor(step, frame));
  };
}

function steeringFor(step: Step, frame: Frame): Steering {
  return {
    now: () => Number(frame.run.effects.reading(frame.address, Date.now)),
    wait: (milliseconds) => wait(milliseconds, frame),
    perform: (action, args) => perform(step, action, args, frame),
  };
}

export function wait(milliseconds: number, { run, notes, address, cancellation }: Frame): Awaitable<void> {
  if (notes) notes.reachedOut = true;
  return run.effects.wait(address, milliseconds, cancellation.signal);
}

export function perform(step: Step, action: EffectAction, args: Arguments, frame: Frame): Awaitable<Value> {
  const { run, address, attempt, environment, notes } = frame;
  const { signal } = frame.cancellation;
  signal.throwIfAborted();
  if (notes) notes.reachedOut = true;
  const captured = step.kind === "call" && step.capture !== undefined;
  const { printing } = run;
  return run.effects.perform({
    runId: frame.actingAs ?? run.id,
    ref: step.ref,
    address,
    attempt,
    action,
    args,
    environment,
    captured,
    printing,
    note: notes && ((text) => void notes.reasons.push(text)),
    surroundings: frame.parameters && surroundingsOf(frame),

    signal,
  });
}
