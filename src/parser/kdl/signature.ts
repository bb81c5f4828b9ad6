import type { ActionParameter, ActionParameters } from "../../model/action.ts";
import { rangeFault, typeFault } from "../../model/type-faults.ts";
import { hasType, t, type Type } from "../../model/type.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { type Name, textOf } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";
import { plural } from "../../source/wording.ts";
import { warnOfCurlyQuotes } from "../curly-quotes.ts";
import type { KdlNode, KdlValue } from "./tree.ts";

/** How a node is written. */
export interface Signature {
  readonly params: ActionParameters;
  readonly block?: boolean;
}

/** A node's values by parameter. One that was given but is faulty is `undefined`, and has been reported. */
export type Bound = ReadonlyMap<string, KdlValue | undefined>;

/** A signature of one string, with no properties. */
export const oneText = (name: string, help: string): Signature => ({
  params: { [name]: { type: t.str, positional: "only", help } },
});

export function boundName(bound: Bound, parameter: string): Name | undefined {
  const found = bound.get(parameter);
  return typeof found?.value === "string" ? { text: found.value, span: found.span } : undefined;
}

/** Matches a node's arguments, properties and block to a signature, and reports all that does not fit. */
export function bindNode(node: KdlNode, { params, block = false }: Signature, diagnostics: Diagnostics): Bound {
  const bound = new Map<string, KdlValue | undefined>();
  const spelt = new Map<string, string>();
  const named = namedParameters(params);
  const positional = Object.entries(params).filter(([, parameter]) => parameter.positional);
  const nodeName = `\`${node.name.text}\``;

  node.args.forEach((value, index) => {
    const [name, parameter] = positional[index] ?? [];
    if (name && parameter) bound.set(name, admit(name, value, parameter, parameter.type, diagnostics));
    else if (index === positional.length) {
      const wanted = index === 0 ? "no argument" : `${plural(index, "argument")}, not ${node.args.length}`;
      const hint = index === 0 ? propertiesHint(named) : surplusHint(node);
      diagnostics.report("argument-count", value.span, `${nodeName} takes ${wanted}`, { hint });
    }
  });

  for (const { name, value } of node.properties) {
    const target = named.get(name.text);
    if (!target) {
      const advice = suggest(name.text, named.keys());
      diagnostics.report("unknown-argument", name.span, `${nodeName} has no property \`${name.text}\``, advice);
      const meant = named.get(advice.replacement ?? "")?.name ?? name.text;
      if (!bound.has(meant)) bound.set(meant, undefined);
    } else if (spelt.get(target.name) === name.text) {
      diagnostics.report("duplicate-key", name.span, `the property \`${name.text}\` is given twice`);
    } else if (bound.get(target.name)) {
      const other = spelt.has(target.name) ? `\`${spelt.get(target.name)}\`` : "an argument";
      diagnostics.report("conflict", name.span, `\`${name.text}\` is already given as ${other}`, { hint: "keep one" });
    } else {
      spelt.set(target.name, name.text);
      bound.set(target.name, admit(name.text, value, target.parameter, target.type, diagnostics));
    }
  }

  for (const [name, parameter] of Object.entries(params)) {
    if (parameter.default !== undefined || bound.has(name)) continue;
    diagnostics.report("missing-argument", node.name.span, `${nodeName} needs its \`${name}\``, {
      hint: parameter.help,
    });
    bound.set(name, undefined);
  }
  if (block && !node.children)
    diagnostics.report("missing-key", node.name.span, `${nodeName} needs a block: \`{ ... }\``);
  if (!block && node.children) diagnostics.report("misplaced-node", node.name.span, `${nodeName} takes no block`);
  return bound;
}

interface Target {
  readonly name: string;
  readonly parameter: ActionParameter;
  readonly type: Type;
}

export function namedParameters(params: ActionParameters): Map<string, Target> {
  const named = new Map<string, Target>();
  for (const [name, parameter] of Object.entries(params)) {
    if (parameter.positional !== "only") named.set(name, { name, parameter, type: parameter.type });
    for (const [alias, type] of Object.entries(parameter.aliases ?? {})) named.set(alias, { name, parameter, type });
  }
  return named;
}

function propertiesHint(named: ReadonlyMap<string, Target>): string {
  const [first] = named.keys();
  return first ? `write a property, such as \`${first}=...\`` : "drop it";
}

function surplusHint({ args }: KdlNode): string {
  const hasCurlyQuote = args.some(({ value }) => typeof value === "string" && /^[“‘']/.test(value));
  return hasCurlyQuote
    ? "KDL strings take straight double quotes"
    : "put text with spaces in quotes, and `;` between steps";
}

/** A command is written as a string. */
export const isCommandType = (type: Type): boolean => type.kind === "boxed" && type.name === "command";

function admit(
  name: string,
  written: KdlValue,
  parameter: ActionParameter,
  declared: Type,
  diagnostics: Diagnostics,
): KdlValue | undefined {
  const type = isCommandType(declared) ? t.str : declared;
  const { value, span } = written;
  // `key 1` means the digit.
  if (name === "chord" && /^\d$/.test(textOf(span))) return { ...written, value: textOf(span) };
  const fault = hasType(value, type) ? rangeFault(name, value, parameter) : typeFault(name, value, type);
  if (written.text) warnOfCurlyQuotes(span, diagnostics);
  if (!fault) return written;
  diagnostics.report("bad-value", span, fault.message, { hint: fault.hint ?? wayOut(written, type) });
  return undefined;
}

function wayOut({ value }: KdlValue, wanted: Type): string | undefined {
  if (hasType(value, wanted)) return undefined;
  if (wanted.kind === "bool") return "write `#true` or `#false`";
  if (wanted.kind === "int")
    return /^-?\d+$/.test(typeof value === "string" ? value : "") ? "drop the quotes" : undefined;
  return hasType("", wanted) ? "put it in quotes" : undefined;
}
