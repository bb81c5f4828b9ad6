import { errorText, type StepError } from "../../model/outcome.ts";
import { placeOf } from "../../source/source.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { tell } from "../streams.ts";
import { paletteFor } from "./palette.ts";

/** Tells of a failure that fails no run. It takes one line, as a scatter may have thousands. */
export function warn(error: StepError, where: string): void {
  const palette = paletteFor("stderr");
  const place = printableLine(error.span ? placeOf(error.span) : "wflow");
  tell(
    `${palette.bold(`${place}:`)} ${palette.yellow.bold("warning:")} ${printableLine(`${where}: ${errorText(error)}`)}`,
  );
}
