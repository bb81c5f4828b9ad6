import { concealLikelyKeys } from "../checker/keyless/keys.ts";
import { parseYaml } from "../parser/yaml/document.ts";
import { withoutAllowed } from "../source/allow.ts";
import { type Diagnostic, Diagnostics } from "../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import { type Source, startOfFile } from "../source/source.ts";
import { listNames } from "../source/wording.ts";
import { withoutVariablesOfCallees } from "./callee-variables.ts";
import { checkCallees } from "./callees.ts";
import type { LoadContext, LoadOptions, Reading } from "./dialect.ts";
import { dialectByEnding, dialectNamed, MARKS, mayBeWorkflow, YAML_DIALECTS } from "./dialects.ts";

export interface LoadedFile extends Reading {
  readonly path: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** Reads, parses and checks a file that the user named. This is the front half of every command. */
export function loadFile(path: string, options: LoadOptions): LoadedFile {
  return load(path, options, false) ?? { path, diagnostics: [] };
}

/** The same for a file met in a folder; undefined when it is no workflow. */
export function loadFoundFile(path: string, options: LoadOptions): LoadedFile | undefined {
  return load(path, options, true);
}

/** Where nothing is performed, an action that cannot run here is no obstacle. */
export const withoutPerforming = (found: Diagnostic): Diagnostic =>
  found.code === "unavailable-action" ? { ...found, severity: "warning" } : found;

function load(path: string, options: LoadOptions, wasFound: boolean): LoadedFile | undefined {
  const file = loadAlone(path, options, wasFound);
  const loadCallee = (callee: string): LoadedFile | undefined => loadAlone(callee, options, true);
  return file && withoutVariablesOfCallees(file, options.files, loadCallee);
}

function loadAlone(path: string, options: LoadOptions, wasFound: boolean): LoadedFile | undefined {
  const diagnostics = new Diagnostics();
  const source = tryOrFailure(() => options.files.read(path));
  if (source instanceof Failure) {
    // A large or oddly encoded JSON file in a folder is far more likely to be data.
    if (wasFound && /\.json$/i.test(path)) return undefined;
    diagnostics.reportFailure("unreadable-file", startOfFile(path), source);
  }
  const reading = source instanceof Failure ? {} : read(source, { ...options, diagnostics }, wasFound);
  if (reading?.program) checkCallees(reading.program, options.files, diagnostics);
  return reading && { ...reading, path, diagnostics: withoutAllowed(diagnostics, options.allowed) };
}

function read(source: Source, context: LoadContext, wasFound: boolean): Reading | undefined {
  const byEnding = dialectByEnding(source.path);
  const chosen = wasFound ? byEnding : (dialectNamed(context.dialect) ?? byEnding);
  if (chosen?.format === "text") return chosen.read(source, context);
  // This spares parsing lock files and data, and reporting the syntax of other tools' templates.
  if (wasFound && !mayBeWorkflow(source)) return undefined;

  const document = parseYaml(source, context.diagnostics);
  if (!document) {
    concealLikelyKeys(source);
    return {};
  }
  const dialect = chosen ?? YAML_DIALECTS.find((each) => each.claims(document, wasFound));
  if (dialect) return dialect.read(document, context);
  if (wasFound) return undefined;
  const fault = source.text.trim() === "" ? "this file is not a workflow: it is empty" : "this file is not a workflow";
  context.diagnostics.report("not-a-workflow", source.span(0), fault, {
    hint: `a YAML workflow has ${listNames(MARKS, "or")} at its top; a KDL one ends in .kdl; --dialect overrides`,
  });
  return {};
}
