import type { Effects } from "../model/effects.ts";
import type { Language } from "../model/language.ts";
import { Failure } from "../source/errors.ts";
import { Cancellation } from "./cancellation.ts";
import { type Frame, rootFrame } from "./frame.ts";
import { Run, type Setting } from "./run.ts";
import { StepResults } from "./step-results.ts";

/** A place for expressions that no step evaluates. */
export const outsideFrame = (language: Language, setting: Setting, effects: Effects): Frame =>
  rootFrame(new Run(language, setting, { effects }), new StepResults(), new Cancellation());

/** What was thrown there, masked as a step's failure would be. */
export function maskedFailure(error: unknown, { masker }: Effects): unknown {
  if (!(error instanceof Failure)) return error;
  return new Failure(masker.text(error.message), { ...error, hint: error.hint && masker.text(error.hint) });
}
