import type { Expression, Root } from "../model/expression.ts";
import type { Language, Program } from "../model/language.ts";
import type { YamlDocument } from "../parser/yaml/document.ts";
import type { ScalarRules } from "../parser/yaml/scalars.ts";
import type { Diagnostics } from "../source/diagnostics.ts";
import type { Files } from "../source/files.ts";
import type { MappedText } from "../source/mapped-text.ts";
import type { Source } from "../source/source.ts";
import type { Value } from "../value/value.ts";
import type { Scan } from "./integrations/scan.ts";

export interface LoadOptions {
  readonly files: Files;
  /** Overrides what the file's name and keys say. */
  readonly dialect?: string | undefined;
  /** From `--var`. */
  readonly overrides: ReadonlyMap<string, string>;
  /** From a test: the same as values, for a dialect that cannot tell from its file what type a variable has. */
  readonly typedOverrides?: ReadonlyMap<string, Value> | undefined;
  /** Diagnostic codes to silence. */
  readonly allowed: ReadonlySet<string>;
  /** The folder of templates, Python files and plugins; by default `integrations` beside the workflow. */
  readonly integrations?: string | undefined;
  /** For a stored run: this machine's copy of that folder, whose Python files and plugins are the ones to run. */
  readonly ownIntegrations?: string | undefined;
  /** Whether plugins are imported, which runs their code. Otherwise their manifests are read. */
  readonly loadPlugins?: boolean | undefined;
  /** Lets files that are loaded together scan each integrations folder once. */
  readonly scans?: Map<string, Scan>;
}

export interface LoadContext extends LoadOptions {
  readonly diagnostics: Diagnostics;
}

export interface Reading {
  /** Absent when the file is too broken to have one, or is no workflow by itself. */
  readonly program?: Program | undefined;
  /** What the file is, when it is valid but only part of a workflow: "a fragment". */
  readonly part?: string | undefined;
  /** The part has a check of its own, which goes beyond what a workflow that uses it hears of. */
  readonly checksAlone?: boolean;
}

/** A front end, its checks and its language, joined. Each `read` parses and checks one file. */
export type Dialect = TextDialect | YamlDialect;

interface DialectBase {
  readonly language: Language;
  /** What unquoted values mean in its tests; by default as in YAML 1.2. */
  readonly scalarRules?: ScalarRules;
  /** For `wflow eval`, in dialects that have expressions. */
  readonly expressions?: {
    readonly roots: ReadonlyMap<string, Root>;
    /** The roots that are not null when the context lacks them. */
    readonly defaults?: readonly (readonly [Root, Value])[];
    parse(text: MappedText, diagnostics: Diagnostics): Expression;
  };
}

export interface TextDialect extends DialectBase {
  readonly format: "text";
  readonly ending: string;
  read(source: Source, context: LoadContext): Reading;
}

export interface YamlDialect extends DialectBase {
  readonly format: "yaml";
  /** The top-level keys that mark the dialect, for messages and for files that do not parse. */
  readonly marks: readonly string[];
  /** With `strictly`, it must look like this dialect and not merely have its keys, as a CI file may. */
  claims(document: YamlDocument, strictly: boolean): boolean;
  read(document: YamlDocument, context: LoadContext): Reading;
}
