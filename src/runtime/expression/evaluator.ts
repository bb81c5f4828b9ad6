import type { Expression } from "../../model/expression.ts";
import type { Language } from "../../model/language.ts";
import { Failure } from "../../source/errors.ts";
import { shownTextOf } from "../../source/source.ts";
import { shorten } from "../../source/wording.ts";
import type { Value } from "../../value/value.ts";
import type { Frame } from "../frame.ts";
import { Pending } from "./pending.ts";

/** An expression, turned into a closure once and called for each run. It throws a `Failure` with a span. */
export type Evaluator = (frame: Frame) => Value;

export interface ExpressionContext {
  readonly language: Language;
  /** Whether an unset secret fails the expression, instead of reading as null. */
  readonly requiresSecret?: (name: string, key: string | undefined) => boolean;
}

/** An expression as written, on one line. */
export const sourceOf = (expression: Expression): string => shownTextOf(expression.span).replaceAll(/\s+/g, " ");

/** Gives a failure the place, and the name, of the innermost expression that it came from. */
export function locate(error: unknown, expression: Expression): unknown {
  if (!(error instanceof Failure) || error.span || error instanceof Pending) return error;
  const message = `${error.message}, in \`${shorten(sourceOf(expression), 100)}\``;
  return new Failure(message, { span: expression.span, hint: error.hint, type: error.type });
}
