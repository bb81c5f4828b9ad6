import { isTestFileName } from "../parser/test-file/shapes.ts";
import type { Source } from "../source/source.ts";
import type { Dialect } from "./dialect.ts";
import { kdlDialect } from "./kdl.ts";
import { keylessDialect } from "./keyless.ts";
import { tracecatDialect } from "./tracecat.ts";

/** A YAML file belongs to the first that claims it. */
export const DIALECTS: readonly Dialect[] = [kdlDialect, tracecatDialect, keylessDialect];

export const DIALECT_NAMES: readonly string[] = DIALECTS.map(({ language }) => language.name);

export const dialectNamed = (name: string | undefined): Dialect | undefined =>
  DIALECTS.find(({ language }) => language.name === name);

export const isWorkflowFileName = (file: string): boolean =>
  /\.(?:kdl|ya?ml|json)$/i.test(file) && !isTestFileName(file);

export const YAML_DIALECTS = DIALECTS.filter((dialect) => dialect.format === "yaml");

/** The dialect that a file's name alone settles. */
export const dialectByEnding = (file: string): Dialect | undefined =>
  DIALECTS.find((each) => each.format === "text" && file.toLowerCase().endsWith(each.ending));

/** The top-level keys that mark a YAML workflow. */
export const MARKS = YAML_DIALECTS.flatMap(({ marks }) => marks);
const MARKED_LINE = new RegExp(`^(?:${MARKS.join("|")}):|"(?:${MARKS.join("|")})"\\s*:`, "m");

/** A quick test, which parses nothing. */
export const mayBeWorkflow = ({ path, text }: Source): boolean =>
  dialectByEnding(path) !== undefined || MARKED_LINE.test(text);
