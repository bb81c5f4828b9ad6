import { Declared, Evaluations, NO_DECLARATIONS } from "../../model/declared.ts";
import type { Expression } from "../../model/expression.ts";
import type { Language } from "../../model/language.ts";
import { writeJson } from "../../value/json-write.ts";
import type { Frame } from "../frame.ts";
import { compileExpression } from "./compile.ts";
import type { Evaluator, ExpressionContext } from "./evaluator.ts";
import { Pending } from "./pending.ts";

/** Whatever secret such an expression reads must be set. */
export const strictContext = (language: Language): ExpressionContext => ({ language, requiresSecret: () => true });

const compiled = new WeakMap<Expression, Evaluator>();

/** The file's declarations, and the step's own parameters, as a run sees them from one frame. */
export function surroundingsOf(frame: Frame): Declared {
  const { run, address } = frame;
  const { language, effects } = run;
  return new Declared({
    declarations: run.declarations ?? NO_DECLARATIONS,
    language,
    evaluations: (run.evaluations ??= new Evaluations()),
    parameters: frame.parameters,
    evaluate(expression, parameters, own = address) {
      const evaluate = compiled.getOrInsertComputed(expression, () =>
        compileExpression(expression, strictContext(language)),
      );
      return evaluate({ ...frame, parameters, address: own });
    },
    environmentVariable: (name) => effects.environmentVariable(name),
    missingSecret: (name, key) => effects.missingSecret(name, key),
    conceal: (text) => effects.masker.add(text),
    ask(action, args) {
      const key = writeJson([action.name, args]);
      const answer = run.answers?.get(address)?.get(key);
      if (answer === undefined) throw new Pending(action, args, address, key);
      return answer;
    },
  });
}
