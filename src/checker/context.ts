import type { Expression } from "../model/expression.ts";
import type { Language } from "../model/language.ts";
import type { Diagnostics } from "../source/diagnostics.ts";
import type { Value } from "../value/value.ts";

/** What every rule works with. */
export interface CheckContext {
  readonly language: Language;
  readonly diagnostics: Diagnostics;
  /** The value that an expression has in every run, as far as its dialect lets `check` say. */
  knownValue(expression: Expression): Value | undefined;
}
