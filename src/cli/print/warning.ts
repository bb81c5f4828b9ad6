import { errorText, type StepError } from "../../model/outcome.ts";
import type { Span } from "../../source/source.ts";
import { tell } from "../streams.ts";
import { headOf } from "./message.ts";
import { paletteFor } from "./palette.ts";

export function tellWarning(message: string, span?: Span): void {
  tell(headOf({ severity: "warning", message, span }, paletteFor("stderr")));
}

/** Tells of a failure that fails no run. It takes one line, as a scatter may have thousands. */
export const warn = (error: StepError, where: string): void => tellWarning(`${where}: ${errorText(error)}`, error.span);
