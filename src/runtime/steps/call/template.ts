import type { Arguments, TemplateAction } from "../../../model/action.ts";
import { andThen, type Awaitable, settle } from "../../../model/awaitable.ts";
import type { CallStep, Step } from "../../../model/step.ts";
import { Failure } from "../../../source/errors.ts";
import { dictOf, type Entry } from "../../../value/dict.ts";
import { findUnknown, Unknown } from "../../../value/unknown.ts";
import type { Value } from "../../../value/value.ts";
import { mapScalars } from "../../../value/walk.ts";
import { requireSecrets } from "../../effects/require-secrets.ts";
import { compileExpression } from "../../expression/compile.ts";
import { enter, type Frame } from "../../frame.ts";
import { StepResults } from "../../step-results.ts";
import { conclude, concludeThrown } from "../conclude.ts";
import type { StepContext, Work } from "../runner.ts";
import { isRequiredSecret } from "./arguments.ts";

/**
 * Runs a template's steps in order, as parts of the step that calls it. They see each other's results unmasked.
 * `hides` keeps their arguments and results out of traces.
 */
export function compileTemplate(
  caller: Step,
  template: TemplateAction,
  hides: boolean,
  outer: StepContext,
  compileCall: (step: CallStep, context: StepContext) => Work,
): (args: Arguments, frame: Frame) => Awaitable<Value> {
  const { language } = outer;
  const { toResult = (value) => value } = language;
  const { name, secrets = [] } = template;
  const context: StepContext = { ...outer, template: { secrets, hides } };
  const parts = template.steps.map((written) => {
    const step: CallStep = { ...written, ref: `${caller.ref}.${written.ref}`, isPart: true, maskOutput: hides };
    return { ref: written.ref, step, action: language.actions.get(step.action.text), work: compileCall(step, context) };
  });
  const resultOf = compileExpression(template.result, {
    language,
    requiresSecret: (secret, key) => isRequiredSecret(secrets, secret, key),
  });

  function blame(error: unknown, place: string, { cancellation }: Frame): unknown {
    if (!(error instanceof Failure) || cancellation.reason) return error;
    return new Failure(`in ${place} of \`${name}\`: ${error.message}`, error);
  }

  /** Only the caller can be mocked, so it is the origin of all that its parts leave unknown. */
  function claim(value: Value): Value {
    const isOurs = (part: Value): part is Unknown =>
      part instanceof Unknown && parts.some(({ step }) => step.ref === part.origin);
    return mapScalars(value, (part) => (isOurs(part) ? new Unknown(caller.ref, part.label, part.outline) : part));
  }

  function finish(scope: Frame): Value {
    try {
      const result = resultOf(scope);
      return scope.run.givesUnknowns ? claim(result) : result;
    } catch (error) {
      throw blame(error, "`returns`", scope);
    }
  }

  function runFrom(entries: readonly Entry[], frame: Frame): Awaitable<Value> {
    const scope = { ...frame, templateSteps: dictOf(entries) };
    const part = parts[entries.length];
    if (!part) return finish(scope);
    const { ref, step, action, work } = part;
    const { run, notes } = frame;
    const own = { ...enter(scope, ref), attempt: frame.attempt };
    const ended = settle(
      () => work(own),
      (result) => {
        const doubt = run.givesUnknowns ? findUnknown(result) : undefined;
        if (run.emit)
          conclude(step, own, { status: "succeeded", result: run.effects.masker.value(result), doubt }, action);
        if (notes && own.notes?.reachedOut) notes.reachedOut = true;
        if (notes && doubt) notes.doubt ??= new Unknown(caller.ref, caller.ref);
        return language.entryOf?.({ status: "succeeded", result: toResult(result) }) ?? null;
      },
      (error): never => {
        concludeThrown(step, own, error, "ExecutionError", action);
        throw blame(error, `step \`${ref}\``, own);
      },
    );
    return andThen(ended, (entry) => runFrom([...entries, [ref, entry]], frame));
  }

  return (args, frame) => {
    requireSecrets(secrets, frame.run.effects, frame.environment);
    return runFrom([], { ...frame, inputs: toResult(dictOf(Object.entries(args))), results: new StepResults() });
  };
}
