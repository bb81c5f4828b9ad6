import path from "node:path";
import { calleeOf, roleOf, type WorkflowName } from "../model/control.ts";
import { constantOf, entryOf } from "../model/expression.ts";
import type { Program } from "../model/language.ts";
import { stepsIn } from "../model/step.ts";
import { idOf } from "../parser/front-end.ts";
import type { Diagnostics } from "../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import { type Files, sourcesIn } from "../source/files.ts";
import type { Source, Span } from "../source/source.ts";
import { nearest } from "../source/suggest.ts";
import { listWords } from "../source/wording.ts";
import { isWorkflowFileName, mayBeWorkflow } from "./dialects.ts";
import { isExportedAs, likelyNames } from "./exported-names.ts";
import { libraryFolder, libraryFolders } from "./library.ts";
import { canonicalId } from "./workflow-id.ts";

/** The path of the workflow that another one calls: from the caller's folder, else from the library. */
export function findCallee(name: WorkflowName, callerPath: string, files: Files): string {
  const folder = path.dirname(callerPath);
  const seen: Source[] = [];
  for (const sources of placesToSearch(folder, files)) {
    const [found, ...others] = matchesOf(name, sources.filter(mayBeWorkflow)).map((source) => source.path);
    if (found && others.length === 0) return found;
    if (found)
      throw new Failure(`\`${name.text}\` could be ${listWords([found, ...others], "or")}`, { hint: "rename one" });
    seen.push(...sources.filter((source) => mayBeWorkflow(source) || !/\.json$/i.test(source.path)));
  }
  // It does not look like a workflow. If it is none, loading it says why.
  const namesake = seen.find((source) => idOf(source.path) === name.text);
  if (namesake) return namesake.path;
  const place = folder === "." ? "this folder" : folder;
  throw new Failure(`no workflow in ${place} or the library is named \`${name.text}\``, { hint: wayOut(name, seen) });
}

/** The paths of all that a workflow could call by a computed name. */
export const possibleCallees = (callerPath: string, files: Files): string[] =>
  [...placesToSearch(path.dirname(callerPath), files)].flat().flatMap((each) => (mayBeWorkflow(each) ? each.path : []));

/** The library is listed only when the caller's own folder has no match. */
function* placesToSearch(folder: string, files: Files): Generator<Source[]> {
  const list = (each: string): Source[] => (files.sourcesIn ?? sourcesIn)(each, isWorkflowFileName);
  yield list(folder);
  yield (files.library ?? libraryFolders()).flatMap(list);
}

function wayOut({ text }: WorkflowName, seen: readonly Source[]): string {
  const known = seen.filter(mayBeWorkflow).flatMap((source) => [idOf(source.path), ...likelyNames(source, "alias")]);
  const near = nearest(text, known);
  if (near) return `did you mean \`${near}\`?`;
  const suspect = seen.find((source) => source.text === "" || likelyNames(source, "alias").includes(text));
  if (suspect) return `if it is ${suspect.path}, \`wflow check ${suspect.path}\` says why that cannot be read`;
  return `put its file beside this one, or in ${libraryFolder()}`;
}

/** What a file is exported as comes before what the file is called. */
function matchesOf({ text, by }: WorkflowName, sources: readonly Source[]): Source[] {
  const isId = (other: string): boolean => canonicalId(other) === canonicalId(text);
  const tests: ((source: Source) => boolean)[] = [
    (source) => by !== "id" && isExportedAs(source, "alias", (alias) => alias === text),
    (source) => by !== "alias" && isExportedAs(source, "id", isId),
    (source) => isId(idOf(source.path)),
  ];
  for (const test of tests) {
    const found = sources.filter(test);
    if (found.length > 0) return found;
  }
  return [];
}

export interface Call {
  /** Undefined when it is computed. */
  readonly name: WorkflowName | undefined;
  readonly span: Span;
}

/** The subflows and the error handler that a workflow may start. */
export function callsOf({ workflow, language }: Program): Call[] {
  const calls = stepsIn(workflow.body).flatMap((step): Call | [] => {
    if (step.kind !== "call" || roleOf(language.actions.get(step.action.text)) !== "subflow") return [];
    const written = ["workflow_alias", "workflow_id"].flatMap((key) => entryOf(step.args, key) ?? []);
    const first = written.find((each) => constantOf(each) !== null);
    const isLiteral = first && constantOf(first) !== undefined;
    const name = isLiteral ? calleeOf((key) => constantOf(entryOf(step.args, key) ?? step.args)) : undefined;
    return { name, span: first?.span ?? step.span };
  });
  const { errorHandler } = workflow;
  return errorHandler
    ? [...calls, { name: { text: errorHandler.text, by: "either" }, span: errorHandler.span }]
    : calls;
}

/** It is only a warning, as the workflow may be there by the time that it is called. */
export function checkCallees(program: Program, files: Files, diagnostics: Diagnostics): void {
  const found = new Map<string, string | Failure>();
  for (const { name, span } of callsOf(program)) {
    if (!name) continue;
    const callee = found.getOrInsertComputed(`${name.by} ${name.text}`, () =>
      tryOrFailure(() => findCallee(name, program.workflow.source.path, files)),
    );
    if (callee instanceof Failure) diagnostics.report("unknown-workflow", span, callee.message, callee);
  }
}
