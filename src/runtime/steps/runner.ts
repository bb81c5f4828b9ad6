import type { SecretNeed } from "../../model/action.ts";
import type { Awaitable } from "../../model/awaitable.ts";
import type { Language } from "../../model/language.ts";
import type { Outcome } from "../../model/outcome.ts";
import type { Step } from "../../model/step.ts";
import type { Value } from "../../value/value.ts";
import type { Frame } from "../frame.ts";

/** A step, turned into a closure once. It is given its own frame, and tells of failure through its outcome. */
export type Runner = (frame: Frame) => Awaitable<Outcome>;

/** Part of a call step. It gives the result, or throws a `Failure`. */
export type Work = (frame: Frame) => Awaitable<Value>;

export interface StepContext {
  readonly language: Language;
  /** The refs of the steps whose results stay out of traces. */
  readonly hidden: ReadonlySet<string>;
  /** For the steps of a template: the secrets that it declares, and whether all its arguments stay out of traces. */
  readonly template?: { readonly secrets: readonly SecretNeed[]; readonly hides: boolean };
  compile(step: Step): Runner;
}
