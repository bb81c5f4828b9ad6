import { callsOf, possibleCallees } from "../../loader/callees.ts";
import type { LoadOptions } from "../../loader/dialect.ts";
import { loadFile } from "../../loader/load.ts";
import type { Program } from "../../model/language.ts";
import { isError } from "../../source/diagnostics.ts";
import { diskFiles } from "../../source/files.ts";
import type { Recording } from "../../store/runs/bundle.ts";

export const callsByComputedName = (program: Program): boolean => callsOf(program).some(({ name }) => !name);

/** A worker cannot search the server's folders, so this records every workflow that the caller could name. */
export function recordPossibleCallees(caller: Program, recording: Recording): void {
  // Their plugins are imported when they are called, if ever.
  const options = { ...recording.options, dialect: undefined, loadPlugins: false };
  recording.keepLibrary();
  for (const file of possibleCallees(caller.workflow.source.path, options.files))
    if (canTravel(file, options)) loadFile(file, options);
}

/** Only the check of a sound file finds all its keys, and a worker would need the file itself to put one back. */
function canTravel(file: string, options: LoadOptions): boolean {
  const { program, diagnostics } = loadFile(file, { ...options, files: diskFiles, scans: new Map() });
  return program?.workflow.source.concealed.length === 0 && !diagnostics.some(isError);
}
