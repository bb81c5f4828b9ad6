import type { Diagnostic } from "../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import type { Files } from "../source/files.ts";
import { callsOf, findCallee } from "./callees.ts";
import type { LoadedFile } from "./load.ts";

/** `--var` reaches all that a workflow calls, so one is unused only when none of those reads it either. */
export function withoutVariablesOfCallees(
  file: LoadedFile,
  files: Files,
  loadAlone: (path: string) => LoadedFile | undefined,
): LoadedFile {
  const isUnused = ({ code }: Diagnostic): boolean => code === "unused-variable";
  let unused = file.diagnostics.filter(isUnused);
  if (unused.length === 0) return file;
  const reached = new Map([[files.identify(file.path), file.program]]);
  for (const program of reached.values()) {
    if (!program) continue;
    for (const { name } of callsOf(program)) {
      const found = name && tryOrFailure(() => findCallee(name, program.workflow.source.path, files));
      if (found instanceof Failure || (found && reached.has(files.identify(found)))) continue;
      // A workflow whose name is computed may read any of them.
      const callee = found === undefined ? undefined : loadAlone(found);
      unused = unused.filter(({ message }) => callee?.diagnostics.some((each) => each.message === message));
      if (callee) reached.set(files.identify(callee.path), callee.program);
    }
  }
  return { ...file, diagnostics: file.diagnostics.filter((each) => !isUnused(each) || unused.includes(each)) };
}
