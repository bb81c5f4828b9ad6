import { type Awaitable, settle } from "../model/awaitable.ts";
import type { Effects } from "../model/effects.ts";
import { constantOf, type DictExpression, type Expression, literal, type Root } from "../model/expression.ts";
import { DEFAULT_ENVIRONMENT } from "../model/host/secrets.ts";
import type { Language } from "../model/language.ts";
import type { Step } from "../model/step.ts";
import type { Declaration } from "../model/surroundings.ts";
import type { Variable } from "../model/workflow.ts";
import type { Span } from "../source/source.ts";
import { dictEntries, isDict } from "../value/dict.ts";
import { jsonKey } from "../value/json-write.ts";
import type { Value } from "../value/value.ts";
import { compileExpression } from "./expression/compile.ts";
import { maskedFailure, outsideFrame } from "./outside.ts";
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
  const dictIn = (root: Root): DictExpression => writtenOut(roots.get(root), expression.span);
  const declarations = { variables: declared(dictIn("variables")), resources: declared(dictIn("resources")) };
  const setting = { variables, environment: DEFAULT_ENVIRONMENT, declarations };
  const bare = outsideFrame({ ...language, describeRun: () => roots.get("run") ?? null }, setting, effects);
  bare.run.payload = roots.get("payload") ?? null;
  for (const [ref, entry] of fieldsOf(roots.get("steps"))) bare.results.set(ref, entry);
  const frame = {
    ...bare,
    locals: roots.get("locals"),
    inputs: roots.get("inputs"),
    templateSteps: roots.get("template-steps"),
    parameters: dictIn("parameters"),
    outputs: roots.get("outputs"),
  };
  const asker: Step = { kind: "sequence", ref: "", span: expression.span, steps: [] };
  return settle(
    () => patiently(compileExpression(expression, { language }), asker)(frame),
    (value) => effects.masker.value(value),
    (error) => {
      throw maskedFailure(error, effects);
    },
  );
}
