import fs from "node:fs";
import path from "node:path";
import { parseActionTemplate } from "../../parser/tracecat/action-template.ts";
import { parseYaml, type YamlDocument } from "../../parser/yaml/document.ts";
import { Diagnostics } from "../../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { diskFiles, type Files } from "../../source/files.ts";
import { isFolder, isForeignFolder, walkFolder } from "../../source/folders.ts";
import { MAX_FILE_BYTES } from "../../source/limits.ts";
import { Source } from "../../source/source.ts";

/** What an integrations folder holds, learnt without parsing: hundreds of templates would take a second. */
export interface Scan {
  /** The files that define each action. */
  readonly templates: ReadonlyMap<string, readonly string[]>;
  /** The Python files that may define a function of each name. */
  readonly functions: ReadonlyMap<string, readonly string[]>;
}

export const DEFAULT_FOLDER = "integrations";

const isWanted = (name: string): boolean => /\.(?:ya?ml|py)$/i.test(name);

const isSkipped = (name: string, folder: string): boolean =>
  isForeignFolder(name) || name === "__pycache__" || fs.existsSync(path.join(folder, "pyvenv.cfg"));

export function scanFolder(folder: string, files: Files): Scan {
  const kept = files.kept?.filter((file) => isWanted(file) && !path.relative(folder, file).startsWith("..")) ?? [];
  const others = isFolder(folder) ? walkFolder(folder, isWanted, isSkipped).filter((file) => !kept.includes(file)) : [];
  // Not through `files`, as what that reads counts as part of the workflow.
  const [now, then] = [scanFiles(others, diskFiles), scanFiles(kept, files)];
  return {
    templates: new Map([...now.templates, ...then.templates]),
    functions: new Map([...now.functions, ...then.functions]),
  };
}

function scanFiles(paths: readonly string[], files: Files): Scan {
  const [templates, functions] = [new Map<string, string[]>(), new Map<string, string[]>()];
  for (const file of paths) {
    const source = glanceAt(file, files);
    const [index, names] = /\.py$/i.test(file) ? [functions, functionsIn(source)] : [templates, actionIn(source)];
    for (const name of names) index.getOrInsert(name, []).push(file);
  }
  return { templates, functions };
}

/** A file with bad bytes is still searched, so that a workflow that needs it hears why it cannot be read. */
function glanceAt(file: string, files: Files): Source {
  const source = tryOrFailure(() => files.read(file));
  if (!(source instanceof Failure)) return source;
  const hasBadBytes = source.span && fs.statSync(file).size <= MAX_FILE_BYTES;
  return new Source(file, hasBadBytes ? fs.readFileSync(file, "latin1") : "");
}

function functionsIn({ text }: Source): Iterable<string> {
  if (!text.includes(".register")) return [];
  return new Set(text.matchAll(/^(?:async\s+)?def\s+([^\s([]+)/gm).map(([, name = ""]) => name));
}

/** A quick test, which parses nothing. */
export const looksLikeTemplate = ({ text }: Source): boolean =>
  /(?:^|[{,]\s*)["']?type["']?\s*:\s*["']?action\b/m.test(text) && /definition["']?\s*:/.test(text);

export const isTemplate = (document: YamlDocument): boolean =>
  document.textAt("type") === "action" &&
  document.has("definition") &&
  !document.has("actions") &&
  !document.has("definition", "actions");

const FIRST_KEY = /^definition:.*\n(?:[ \t]*(?:#.*)?\n)*([ \t]+)/m;
const NAMING_KEY = /^([ \t]+)(name|namespace): +(["']?)([\w.-]+)\3(?: *| +#.*)$/gm;

function actionIn(source: Source): string[] {
  if (!looksLikeTemplate(source)) return [];
  const indent = FIRST_KEY.exec(source.text)?.[1];
  const found: Record<string, string | undefined> = {};
  for (const [, spaces, key = "", , value] of source.text.matchAll(NAMING_KEY)) {
    if (spaces === indent) found[key] = value;
    if (found["namespace"] && found["name"]) return [`${found["namespace"]}.${found["name"]}`];
  }
  // It is not laid out as usual, so only the parser can tell.
  const unheard = new Diagnostics();
  const document = parseYaml(source, unheard);
  const name = document && parseActionTemplate(document, unheard)?.name.text;
  return name ? [name] : [];
}
