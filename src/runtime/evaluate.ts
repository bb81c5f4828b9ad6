import { type Awaitable, settle } from "../model/awaitable.ts";
import type { Effects } from "../model/effects.ts";
import { constantOf, type DictExpression, type Expression, literal, type Root } from "../model/expression.ts";
import type { Language } from "../model/language.ts";
import type { Step } from "../model/step.ts";
import type { Declaration } from "../model/surroundings.ts";
import type { Variable } from "../model/workflow.ts";
import { Failure } from "../source/errors.ts";
import type { Span } from "../source/source.ts";
import { dictEntries, isDict } from "../value/dict.ts";
import { jsonKey } from "../value/json-write.ts";
import type { Value } from "../value/value.ts";
import { Cancellation } from "./cancellation.ts";
import { compileExpression } from "./expression/compile.ts";
import { rootFrame } from "./frame.ts";
import { Run } from "./run.ts";
import { StepResults } from "./step-results.ts";
import { patiently } from "./steps/patiently.ts";

export const fieldsOf = (value: Value | undefined): [string, Value][] =>
  isDict(value) ? dictEntries(value).map(([key, item]) => [jsonKey(key), item]) : [];

const writtenOut = (dict: Value | undefined, span: Span): DictExpression => ({
  kind: "dict",
  entries: fieldsOf(dict).map(([key, item]) => ({
    key: literal(key, span),
    value: isDict(item) ? writtenOut(item, span) : literal(item, span),
  })),
  span,
});

const declared = ({ entries, span }: DictExpression): Map<string, Declaration> =>
  new Map(entries.map(({ key, value }) => [String(constantOf(key)), { value, span }]));

/** Evaluates one expression outside any workflow, with the given values for its roots. Secrets come from `effects`. */
export function evaluateAlone(
  expression: Expression,
  language: Language,
  roots: ReadonlyMap<Root, Value>,
  effects: Effects,
): Awaitable<Value> {
  const variables = new Map(
    fieldsOf(roots.get("variables")).map(([name, value]): [string, Variable] => [name, { value, origin: "option" }]),
  );
  const run = new Run({ ...language, describeRun: () => roots.get("run") ?? null }, variables, "default", { effects });
  run.payload = roots.get("payload") ?? null;
  const dictIn = (root: Root): DictExpression => writtenOut(roots.get(root), expression.span);
  run.declarations = { variables: declared(dictIn("variables")), resources: declared(dictIn("resources")) };
  const results = new StepResults();
  for (const [ref, entry] of fieldsOf(roots.get("steps"))) results.set(ref, entry);
  const frame = {
    ...rootFrame(run, results, new Cancellation()),
    locals: roots.get("locals"),
    inputs: roots.get("inputs"),
    templateSteps: roots.get("template-steps"),
    parameters: dictIn("parameters"),
    outputs: roots.get("outputs"),
  };
  const asker: Step = { kind: "sequence", ref: "", span: expression.span, steps: [] };
  const { masker } = effects;
  return settle(
    () => patiently(compileExpression(expression, { language }), asker)(frame),
    (value) => masker.value(value),
    (error) => {
      if (!(error instanceof Failure)) throw error;
      throw new Failure(masker.text(error.message), { ...error, hint: error.hint && masker.text(error.hint) });
    },
  );
}
