import path from "node:path";
import { Command, Option } from "commander";
import { libraryFiles, libraryFolder, resolveTarget } from "../../loader/library.ts";
import { type LoadedFile, loadFoundFile, withoutPerforming } from "../../loader/load.ts";
import { idOf } from "../../parser/front-end.ts";
import { isError } from "../../source/diagnostics.ts";
import { Failure } from "../../source/errors.ts";
import { isFile } from "../../source/folders.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { plural } from "../../source/wording.ts";
import { writeJson } from "../../value/json-write.ts";
import type { PlainDict } from "../../value/value.ts";
import { examples, loadOptionsOf } from "../options.ts";
import { paletteFor } from "../print/palette.ts";
import { tableOf } from "../print/table.ts";
import { describeTriggers } from "../print/triggers.ts";
import { print, tell } from "../streams.ts";

interface ListFlags {
  readonly json?: boolean;
  readonly ids?: boolean;
}

export const listCommand = (): Command =>
  new Command("list")
    .description("list the workflows in the library")
    .option("--json", "print one record a line")
    .addOption(new Option("--ids", "print only their ids").conflicts("json"))
    .addHelpText("after", examples("wflow list", "wflow list --json | jq -r .path"))
    .action(list);

export const pathCommand = (): Command =>
  new Command("path")
    .description("print the library's folder, or the file of a workflow")
    .argument("[target]", "a workflow's id in the library, or its path")
    .addHelpText("after", examples('cd "$(wflow path)"', '$EDITOR "$(wflow path backup)"'))
    .action((target: string | undefined) => print(target === undefined ? libraryFolder() : pathOf(target)));

function pathOf(target: string): string {
  const file = resolveTarget(target);
  if (isFile(file)) return path.resolve(file);
  throw new Failure(`there is no file ${file}`);
}

function list({ json, ids }: ListFlags): void {
  const options = { ...loadOptionsOf({}), scans: new Map() };
  const workflows = libraryFiles()
    .flatMap((file) => loadFoundFile(file, options) ?? [])
    .filter(({ part }) => part === undefined);
  if (json) for (const each of workflows) print(writeJson(recordOf(each)));
  else if (ids) for (const id of new Set(workflows.map((each) => idOf(each.path)))) print(printableLine(id));
  else if (workflows.length === 0)
    tell(printableLine(`the library, ${libraryFolder()}, is empty; \`wflow new NAME\` starts a workflow there`));
  else {
    const [head = "", ...rows] = tableOf([["ID", "DIALECT", "TITLE", "TRIGGERS"], ...workflows.map(rowOf)]);
    print([paletteFor("stdout").bold(head), ...rows].join("\n"));
  }
}

const errorsIn = ({ diagnostics }: LoadedFile): number => diagnostics.map(withoutPerforming).filter(isError).length;

function rowOf(file: LoadedFile): string[] {
  const { language, workflow } = file.program ?? {};
  const errors = errorsIn(file);
  const title = [workflow?.title, errors > 0 && `(${plural(errors, "error")})`].filter(Boolean).join(" ");
  return [idOf(file.path), language?.name ?? "", title, workflow ? describeTriggers(workflow).join("; ") : ""];
}

function recordOf(file: LoadedFile): PlainDict {
  const { language, workflow } = file.program ?? {};
  return {
    id: idOf(file.path),
    path: file.path,
    dialect: language?.name ?? null,
    title: workflow?.title ?? null,
    description: workflow?.description ?? null,
    triggers: workflow?.triggers.map(({ kind }) => kind) ?? [],
    errors: errorsIn(file),
  };
}
