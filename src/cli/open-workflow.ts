import type { LoadOptions } from "../loader/dialect.ts";
import { resolveTarget } from "../loader/library.ts";
import { loadFile, withoutPerforming } from "../loader/load.ts";
import type { Program } from "../model/language.ts";
import { isError } from "../source/diagnostics.ts";
import { Failure } from "../source/errors.ts";
import { plural } from "../source/wording.ts";
import { describeDiagnostic } from "./print/diagnostic.ts";
import { paletteFor } from "./print/palette.ts";
import { tell } from "./streams.ts";

/** What is to be done with a workflow. */
export type Use = "run" | "dry run" | "show";

/** Finds and checks a workflow that is about to be used. Its diagnostics go to standard error. */
export function openWorkflow(target: string, options: LoadOptions, use: Use): Program {
  const performs = use === "run";
  const loadPlugins = performs || options.loadPlugins;
  const { path, program, part, diagnostics } = loadFile(resolveTarget(target), { ...options, loadPlugins });
  const found = performs ? diagnostics : diagnostics.map(withoutPerforming);
  const [first] = found;
  if (first?.code === "unreadable-file" && first.message.startsWith("cannot read")) throw new Failure(first.message);
  for (const diagnostic of found) tell(describeDiagnostic(diagnostic, paletteFor("stderr")));
  const errors = found.filter(isError).length;
  const upshot = use === "show" ? "it cannot be shown" : "nothing was run";
  if (errors > 0) throw new Failure(`${path} has ${plural(errors, "error")}, so ${upshot}`);
  if (program) return program;
  throw new Failure(`${path} is ${part ?? "empty"}, not a workflow`, { hint: "name the workflow that uses it" });
}
