import { isTestFileName } from "../parser/test-file/shapes.ts";
import type { Dialect } from "./dialect.ts";
import { kdlDialect } from "./kdl.ts";
import { keylessDialect } from "./keyless.ts";
import { tracecatDialect } from "./tracecat.ts";

/** A YAML file belongs to the first that claims it. */
export const DIALECTS: readonly Dialect[] = [kdlDialect, tracecatDialect, keylessDialect];

export const DIALECT_NAMES: readonly string[] = [...new Set(DIALECTS.map(({ language }) => language.name))];

export const dialectNamed = (name: string | undefined): Dialect | undefined =>
  DIALECTS.findLast(({ language }) => language.name === name);

export const isWorkflowFileName = (file: string): boolean =>
  /\.(?:kdl|ya?ml|json)$/i.test(file) && !isTestFileName(file);
