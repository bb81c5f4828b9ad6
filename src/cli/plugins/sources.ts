import { filesUnder } from "../../loader/discover.ts";
import { resolveTarget } from "../../loader/library.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { diskFiles } from "../../source/files.ts";
import { isFolder } from "../../source/folders.ts";
import { Source, type Span } from "../../source/source.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { EXIT, setExitStatus } from "../lifetime.ts";
import { describeFailure } from "../print/failure.ts";
import { tell } from "../streams.ts";

/** In a folder, a file that cannot be read is left to `check`. */
export function sourcesAt(target: string): Source[] {
  if (!isFolder(target)) return [diskFiles.read(resolveTarget(target))];
  const sources = filesUnder(target).map((file) => tryOrFailure(() => diskFiles.read(file)));
  return sources.filter((source) => source instanceof Source);
}

/** One plugin's fault does not keep the others from being dealt with. */
export function attempt(span: Span | undefined, work: () => void): void {
  const fault = tryOrFailure(work);
  if (!(fault instanceof Failure)) return;
  tell(describeFailure({ message: fault.message, hint: fault.hint, span }));
  setExitStatus(EXIT.nothingRan);
}

export const say = (text: string): void => tell(printableLine(text));
