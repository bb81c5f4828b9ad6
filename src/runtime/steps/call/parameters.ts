import type { ActionDefinition, Arguments } from "../../../model/action.ts";
import { andThen } from "../../../model/awaitable.ts";
import { constantOf, type Expression } from "../../../model/expression.ts";
import type { Language } from "../../../model/language.ts";
import type { CallStep, Invocation } from "../../../model/step.ts";
import { isPlainKey } from "../../../value/dict.ts";
import { findUnknown } from "../../../value/unknown.ts";
import type { Value } from "../../../value/value.ts";
import { compileExpression } from "../../expression/compile.ts";
import type { Evaluator } from "../../expression/evaluator.ts";
import { strictContext, surroundingsOf } from "../../expression/surroundings.ts";
import type { Frame } from "../../frame.ts";
import { patiently } from "../patiently.ts";
import type { Work } from "../runner.ts";
import { compileAdmission } from "./arguments.ts";

/** The parts of a step that has `parameters`. */

/** Each is evaluated once, whether for the guard or for any attempt. One that is null is absent. */
export function compileParameters(
  invocation: Invocation,
  action: ActionDefinition,
  language: Language,
): (frame: Frame) => Arguments {
  const named = invocation.args.entries.map(({ key, value }) => {
    const name = String(constantOf(key));
    return {
      name,
      evaluate: compileParameter(value, language),
      admit: compileAdmission(name, invocation.args, action, language),
    };
  });
  const hasPlainNames = named.every(({ name }) => isPlainKey(name));
  return (frame) => {
    const given: Record<string, Value> = hasPlainNames ? {} : Object.create(null);
    for (const { name, evaluate, admit } of named) {
      const value = evaluate(frame);
      if (value !== null) given[name] = admit(value, frame);
    }
    return action.resolve ? action.resolve(given, surroundingsOf(frame)) : given;
  };
}

/** What comes out the same each time, and at no cost, need not be remembered. */
function compileParameter(written: Expression, language: Language): Evaluator {
  const isGiven = written.kind === "literal" || (written.kind === "read" && written.root === "locals");
  return isGiven
    ? compileExpression(written, { language })
    : (frame) => surroundingsOf(frame).valueOfParameter(written);
}

export const compilePatient = (expression: Expression, step: CallStep, language: Language): Work =>
  patiently(compileExpression(expression, strictContext(language)), step);

/** Has the questions in these expressions answered first, so that the work can evaluate them without waiting. */
export function withAnswersFor(
  work: Work,
  expressions: readonly Expression[],
  step: CallStep,
  language: Language,
): Work {
  const computed = expressions.filter(({ kind }) => kind !== "literal");
  if (computed.length === 0) return work;
  const ask = compilePatient({ kind: "list", items: computed, span: step.span }, step, language);
  return (frame) => andThen(ask(frame), () => work(frame));
}

/** A mock is the final result, and is not shaped. The shape asks anew, as the action may have changed the answer. */
export function withShape(work: Work, step: CallStep, shape: Work): Work {
  return (frame) =>
    andThen(work(frame), (outputs) => {
      const { run, notes } = frame;
      if (run.effects.mock?.(step.ref, frame.address) !== undefined) return outputs;
      const doubt = run.givesUnknowns ? findUnknown(outputs) : undefined;
      if (notes && doubt) notes.doubt ??= doubt;
      return shape({ ...frame, outputs, address: `${frame.address}:extract` });
    });
}
