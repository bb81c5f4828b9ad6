import { type Expression, literal } from "../../model/expression.ts";
import type { Declaration, Declarations } from "../../model/surroundings.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import type { Span } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";
import { isExact, readExactJson } from "../../value/decimal.ts";
import { isDict } from "../../value/dict.ts";
import { isList, type Value } from "../../value/value.ts";
import type { ParseContext } from "../front-end.ts";
import { Keys } from "../yaml/keys.ts";
import { toValue, type YamlEntry, type YamlNode } from "../yaml/tree.ts";
import { namedEntries } from "./reader.ts";
import { VARIABLE, type WORKFLOW } from "./shapes.ts";
import { Templates } from "./templates.ts";

/** The variables, with `--var` applied, and the resources. `top` is where a fault of the options is reported. */
export function readDeclarations(
  keys: Keys<typeof WORKFLOW.keys>,
  top: Span,
  { diagnostics, overrides }: Pick<ParseContext, "diagnostics" | "overrides">,
): Declarations {
  const templates = new Templates(diagnostics);
  const variables = new Map<string, Declaration>();
  for (const [name, entry] of namedEntries(keys.map("variables"), "variable", diagnostics)) {
    const [node, override, { span }] = [valueNodeOf(entry, diagnostics), overrides.get(name), entry.key];
    const written: Expression = node ? templates.value(node) : { kind: "invalid", span };
    const value = node && override !== undefined ? overridden(name, override, node, diagnostics) : written;
    variables.set(name, { value, span });
  }
  for (const name of overrides.keys()) {
    if (variables.has(name)) continue;
    const message = `--var sets \`${name}\`, which the workflow does not declare`;
    const { hint } = suggest(name, variables.keys());
    diagnostics.report("unknown-variable", keys.keySpan("variables") ?? top, message, { hint });
  }
  const resources = namedEntries(keys.map("resources"), "resource", diagnostics).map(
    ([name, { key, value }]) => [name, { value: templates.value(value), span: key.span }] as const,
  );
  return { variables, resources: new Map(resources) };
}

function valueNodeOf({ key, value }: YamlEntry, diagnostics: Diagnostics): YamlNode | undefined {
  if (value.kind !== "map") return value;
  const inner = value.entries.get("value");
  if (inner) return new Keys(value, VARIABLE, diagnostics).node("value") ?? inner.value;
  return void diagnostics.report("missing-key", key.span, `${VARIABLE.noun} needs \`value\``, {
    hint: "for a variable that holds a map, put the map under `value`",
  });
}

function jsonKindOf(value: Value): string | undefined {
  if (isExact(value)) return "number";
  if (typeof value === "boolean") return "boolean";
  if (isList(value)) return "list";
  return isDict(value) ? "map" : undefined;
}

function overridden(name: string, text: string, declared: YamlNode, diagnostics: Diagnostics): Expression {
  const { span } = declared;
  const kind = jsonKindOf(toValue(declared));
  if (kind === undefined) return literal(text, span);
  const value = tryOrFailure(() => readExactJson(text));
  if (!(value instanceof Failure) && jsonKindOf(value) === kind) return literal(value, span);
  diagnostics.report("bad-value", span, `--var must give \`${name}\` a ${kind} in JSON, as it is declared as one`);
  return { kind: "invalid", span };
}
