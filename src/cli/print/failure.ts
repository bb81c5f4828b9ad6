import { errorText, type StepError } from "../../model/outcome.ts";
import type { FailureDetails } from "../../source/errors.ts";
import { placeOf } from "../../source/source.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { excerpt } from "./excerpt.ts";
import { headOf } from "./message.ts";
import { paletteFor } from "./palette.ts";

/** For standard error: what went wrong, with its source line when it has one. */
export function describeFailure({ message, span, hint }: FailureDetails & { message: string }): string {
  const palette = paletteFor("stderr");
  const head = headOf({ severity: "error", message, span }, palette);
  const rest = span ? excerpt(span, hint, palette.red, palette) : hint ? [`  ${printableLine(hint)}`] : [];
  return [head, ...rest].join("\n");
}

export const describeError = (error: StepError): string => describeFailure({ ...error, message: errorText(error) });

export const placedErrorText = (error: StepError): string =>
  (error.span ? `${placeOf(error.span)}: ` : "") + errorText(error);
