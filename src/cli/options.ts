import { type Command, InvalidArgumentError, Option } from "commander";
import type { LoadOptions } from "../loader/dialect.ts";
import { DIALECT_NAMES, dialectNamed } from "../loader/dialects.ts";
import { CODES, isAllowable, isCode } from "../source/codes.ts";
import { diskFiles } from "../source/files.ts";
import { isFolder } from "../source/folders.ts";
import { nearest } from "../source/suggest.ts";

/** The options of every command that reads workflows. */
export interface LoadFlags {
  readonly dialect?: string;
  readonly var?: readonly (readonly [name: string, value: string])[];
  readonly allow?: readonly string[];
  readonly integrations?: string;
  readonly loadPlugins?: boolean;
}

export function withLoadFlags(command: Command): Command {
  return withIntegrationFlags(command)
    .option("--var <name=value>", "set a variable (repeatable)", addVariable)
    .addOption(allowOption())
    .addOption(new Option("--dialect <name>", "read the file as this dialect").choices(DIALECT_NAMES));
}

export function withIntegrationFlags(command: Command): Command {
  return command
    .addOption(integrationsOption())
    .option("--load-plugins", "import JavaScript plugins to learn their actions, which runs their code");
}

export const expressionDialectOption = (help: string): Option =>
  new Option("--dialect <name>", help)
    .choices(DIALECT_NAMES.filter((name) => dialectNamed(name)?.expressions))
    .default("tracecat");

export const allowOption = (): Option =>
  new Option("--allow <code>", "silence a warning, or an error that can be allowed (repeatable)").argParser(addCode);

export const integrationsOption = (): Option =>
  new Option(
    "--integrations <dir>",
    "the folder of templates, Python files and plugins (default: integrations/ beside the workflow)",
  ).argParser(existingFolder);

export function existingFolder(folder: string): string {
  if (isFolder(folder)) return folder;
  throw new InvalidArgumentError("There is no such folder.");
}

export function loadOptionsOf(flags: LoadFlags): LoadOptions {
  const { dialect, integrations, loadPlugins } = flags;
  return {
    files: diskFiles,
    dialect,
    integrations,
    loadPlugins,
    overrides: new Map(flags.var),
    allowed: new Set(flags.allow),
  };
}

function addVariable(text: string, earlier: LoadFlags["var"] = []): LoadFlags["var"] {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write NAME=VALUE.");
  return [...earlier, [text.slice(0, equals), text.slice(equals + 1)]];
}

function addCode(code: string, earlier: readonly string[] = []): string[] {
  if (isCode(code) && isAllowable(code)) return [...earlier, code];
  if (isCode(code)) throw new InvalidArgumentError("That error cannot be allowed.");
  const near = nearest(code, Object.keys(CODES));
  throw new InvalidArgumentError(`No diagnostic has that code.${near ? ` Did you mean ${near}?` : ""}`);
}

export function positiveInteger(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Write a whole number from 1.");
}

/** The text for `addHelpText`. */
export const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;

/** As it is typed: `wflow runs list`. */
export const fullNameOf = (command: Command): string =>
  command.parent ? `${fullNameOf(command.parent)} ${command.name()}` : command.name();
