import path from "node:path";
import type { ActionDefinition } from "../model/action.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Diagnostics } from "../source/diagnostics.ts";
import type { Files } from "../source/files.ts";
import type { Value } from "../value/value.ts";

/** What a front end needs to turn a file into a workflow. */
export interface ParseContext {
  readonly diagnostics: Diagnostics;
  readonly files: Files;
  readonly actions: Catalog<ActionDefinition>;
  /** From `--var`. */
  readonly overrides: ReadonlyMap<string, string>;
  /** From a test: the same as values. */
  readonly typedOverrides?: ReadonlyMap<string, Value> | undefined;
}

/** A workflow's id is its file name less the ending. */
export const idOf = (file: string): string => path.basename(file, path.extname(file));
