import {
  type Conditional,
  constantOf,
  type DictExpression,
  type Expression,
  type Logical,
} from "../../model/expression.ts";
import { describeValue } from "../../model/type-faults.ts";
import { Failure } from "../../source/errors.ts";
import { dictOf, type Entry, isPlainKey, keyIdentity } from "../../value/dict.ts";
import { Meter } from "../../value/meter.ts";
import { findUnknown, Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { compileCall } from "./call.ts";
import { type Evaluator, type ExpressionContext, locate } from "./evaluator.ts";
import { compilePlaceholder } from "./placeholder.ts";
import { compileRead } from "./read.ts";
import { compileCommand, compileText } from "./text.ts";

export function compileExpression(expression: Expression, context: ExpressionContext): Evaluator {
  const compile = (part: Expression): Evaluator => compileExpression(part, context);
  switch (expression.kind) {
    case "literal": {
      const { value } = expression;
      return () => value;
    }
    case "list": {
      const items = expression.items.map(compile);
      return metered(expression, expression.items, (frame) => items.map((item) => item(frame)));
    }
    case "dict":
      return metered(
        expression,
        expression.entries.map(({ value }) => value),
        compileDict(expression, compile),
      );
    case "text":
      return compileText(expression.parts.map(compile), context.language);
    case "command":
      return compileCommand(expression, compile, context.language);
    case "read":
      return compileRead(expression, context);
    case "placeholder":
      return compilePlaceholder(expression);
    case "call":
    case "operation":
      return compileCall(expression, expression.args.map(compile), context.language);
    case "and":
    case "or":
      return compileLogical(expression, compile, context);
    case "conditional":
      return compileConditional(expression, compile, context);
    case "captures":
      return ({ run }) =>
        dictOf(
          [...run.variables].flatMap(([name, { value, origin }]) => (origin === "capture" ? [[name, value]] : [])),
        );
    case "invalid":
      throw new Failure("this expression is not valid", { span: expression.span });
  }
}

type Compile = (expression: Expression) => Evaluator;

/** A list or dict of several computed parts can double a value at each step, and so is held to the limits. */
function metered(whole: Expression, parts: readonly Expression[], build: Evaluator): Evaluator {
  if (parts.filter((part) => part.kind !== "literal").length < 2) return build;
  return (frame) => {
    const built = build(frame);
    try {
      new Meter().add(built);
    } catch (error) {
      throw locate(error, whole);
    }
    return built;
  };
}

function compileDict(dict: DictExpression, compile: Compile): Evaluator {
  const fields = dict.entries.map(({ key, value }) => ({ name: constantOf(key) ?? null, value: compile(value) }));
  const areDistinct = new Set(fields.map(({ name }) => name)).size === fields.length;
  if (areDistinct && fields.every((field): field is { name: string; value: Evaluator } => isPlainKey(field.name))) {
    return (frame) => {
      const built: Record<string, Value> = {};
      for (const { name, value } of fields) built[name] = value(frame);
      return built;
    };
  }
  const keys = dict.entries.map(({ key }) => compile(key));
  return (frame) => {
    const entries = fields.map(({ value }, index): Entry => [keys[index]?.(frame) ?? null, value(frame)]);
    const unknown = findUnknown(entries.map(([key]) => key));
    if (unknown) return unknown.relabel(unknown.label);
    const seen = new Set<string>();
    for (const [index, [key]] of entries.entries()) {
      try {
        if (seen.size === seen.add(keyIdentity(key)).size)
          throw new Failure(`two keys come out as ${describeValue(key)}`);
      } catch (error) {
        throw locate(error, dict.entries[index]?.key ?? dict);
      }
    }
    return dictOf(entries);
  };
}

function compileLogical(logical: Logical, compile: Compile, { language }: ExpressionContext): Evaluator {
  const [left, right] = [compile(logical.left), compile(logical.right)];
  const decidingTruth = logical.kind === "or";
  return (frame) => {
    const value = left(frame);
    if (value instanceof Unknown) return value.relabel(value.label);
    return language.isTruthy(value) === decidingTruth ? value : right(frame);
  };
}

function compileConditional(conditional: Conditional, compile: Compile, { language }: ExpressionContext): Evaluator {
  const [test, whenTrue, whenFalse] = [
    compile(conditional.test),
    compile(conditional.whenTrue),
    compile(conditional.whenFalse),
  ];
  return (frame) => {
    const value = test(frame);
    if (value instanceof Unknown) return value.relabel(value.label);
    return language.isTruthy(value) ? whenTrue(frame) : whenFalse(frame);
  };
}
