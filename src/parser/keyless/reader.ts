import type { Expression } from "../../model/expression.ts";
import { typeFault } from "../../model/type-faults.ts";
import { hasType, type Type } from "../../model/type.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Value } from "../../value/value.ts";
import type { YamlEntry, YamlMap, YamlNode } from "../yaml/tree.ts";
import type { Templates } from "./templates.ts";

/** What the parts of this front end work with, once the variables and resources are read. */
export interface Reader {
  readonly diagnostics: Diagnostics;
  readonly templates: Templates;
  /** Checks an expression that no run evaluates, and gives its value if that is known before a run. */
  settle(expression: Expression): Value | undefined;
}

/** A setting that shapes the workflow itself, and so may use only those templates whose value is known by now. */
export function readSetting<T extends Value>(
  key: string,
  node: YamlNode | undefined,
  type: Type<T>,
  reader: Reader,
): T | undefined {
  if (!node) return undefined;
  const value = reader.settle(reader.templates.value(node));
  if (value !== undefined && hasType(value, type)) return value as T;
  const fault = value === undefined ? undefined : typeFault(key, value, type);
  return void reader.diagnostics.report(
    "bad-value",
    node.span,
    fault?.message ?? `\`${key}\` must be known before a run`,
    {
      hint: fault ? fault.hint : "write it out, or use a variable that reads no payload, secret or environment",
    },
  );
}

/** A title or description: with its templates filled in where they are known, else as written. */
export function readLabel(node: YamlNode | undefined, { templates, settle }: Reader): string | undefined {
  if (node?.kind !== "scalar") return undefined;
  const value = settle(templates.value(node));
  return typeof value === "string" ? value : node.text.text;
}

const NAMES = {
  variable: [/^[A-Za-z_]\w*$/, "use letters, digits and `_`, and do not start with a digit"],
  other: [/^\w[\w-]*$/, "use letters, digits, `_` and `-`, and do not start with `-`"],
} as const;

/** The entries of a map by name, with each bad name reported. */
export function namedEntries(map: YamlMap | undefined, noun: string, diagnostics: Diagnostics): [string, YamlEntry][] {
  const [pattern, hint] = noun === "variable" ? NAMES.variable : NAMES.other;
  const entries = [...(map?.entries ?? [])];
  for (const [name, { key }] of entries) {
    if (!pattern.test(name)) diagnostics.report("bad-name", key.span, `\`${name}\` cannot name a ${noun}`, { hint });
  }
  return entries;
}
