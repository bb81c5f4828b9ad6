import type { ActionDefinition } from "../../model/action.ts";
import { parameterOf } from "../../model/arguments.ts";
import type { Catalog } from "../../model/catalog.ts";
import { type DictExpression, type Expression, literal, operation } from "../../model/expression.ts";
import type { CallStep, RetryPolicy } from "../../model/step.ts";
import type { Surroundings } from "../../model/surroundings.ts";
import { t } from "../../model/type.ts";
import type { Name, Span } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";
import { Keys } from "../yaml/keys.ts";
import { isGiven, isNull, type YamlEntry, type YamlMap, type YamlNode } from "../yaml/tree.ts";
import { readGuard } from "./guards.ts";
import { readLabel, type Reader, readSetting } from "./reader.ts";
import { RETRY, STEP } from "./shapes.ts";
import { readOf } from "./terms.ts";

export interface StepReader extends Reader {
  readonly workflowId: string;
  /** Its keys are the built-in actions. It also has waits, the condition, and plugins' actions as `PLUGIN.ACTION`. */
  readonly actions: Catalog<ActionDefinition>;
  readonly plugins: ReadonlySet<string>;
  /** What is known before a run around a step with these parameters. */
  surroundingsOf(parameters: DictExpression): Surroundings;
}

type StepKeys = Keys<typeof STEP.keys>;
type StepType = "action" | "wait" | "condition";

const DEFAULT_TIMEOUT = 30_000;
const DEFAULT_PAUSE = 1000;
const ON_FALSE = t.enum("stop", "continue");
const BELONGS_TO = { action: "action", using: "action", waitType: "wait", on_false: "condition" } as const;

export const isBuiltIn = (using: Name): boolean => using.text === "system" || using.text === "native";

export function readStep(ref: string, { key: { span }, value: node }: YamlEntry, reader: StepReader): CallStep {
  const { diagnostics, templates } = reader;
  const keys = new Keys(node, STEP, diagnostics, span);
  readLabel(keys.node("description"), reader);
  const type = typeOf(keys, node, span, reader);
  const name = (type && nameOf(type, keys, node, span, reader)) ?? { text: "", span };
  const action = reader.actions.get(name.text);
  const { params, extract } = splitExtract(keys, action, reader);
  const parameters = templates.dict(params, span);
  const guard = readGuard(node, reader);
  if (type === "condition" && !guard) diagnostics.report("missing-key", span, "a condition needs `if` or `conditions`");
  return {
    kind: "call",
    ref,
    span,
    action: name,
    args: type === "condition" ? verdictArguments(span) : parameters,
    argsSpan: keys.keySpan("params") ?? span,
    parameters,
    guard,
    onFalse:
      type === "condition" ? (readSetting("on_false", keys.node("on_false"), ON_FALSE, reader) ?? "stop") : undefined,
    retry: readPolicy(keys, usualTimeoutOf(action, parameters, reader), span, reader),
    isOptional: readOptional(keys.node("continue_on_error"), reader),
    idempotencyKey: readIdempotencyKey(ref, node, action, reader),
    shape: extract && readExtract(extract, reader),
  };
}

function typeOf(keys: StepKeys, node: YamlNode, span: Span, { diagnostics }: Reader): StepType | undefined {
  if (node.kind !== "map") return undefined;
  const implying = node.entries.keys().find((key) => (key === "action" || key === "waitType") && isGiven(node, key));
  const type = isGiven(node, "type") ? keys.value("type") : implying && (implying === "action" ? "action" : "wait");
  if (!type) {
    if (!isGiven(node, "type"))
      diagnostics.report("missing-key", span, "a step needs `action`, `waitType` or `type: condition`");
    return undefined;
  }
  const decider = keys.keySpan("type") ?? span;
  for (const [key, owner] of Object.entries(BELONGS_TO)) {
    const place = node.entries.get(key)?.key.span;
    if (!place || owner === type || !isGiven(node, key)) continue;
    const message = `\`${key}\` is for a step of type \`${owner}\`, and this one is of type \`${type}\``;
    diagnostics.report("conflict", place.start > decider.start ? place : decider, message);
  }
  return type;
}

function nameOf(type: StepType, keys: StepKeys, node: YamlNode, span: Span, reader: StepReader): Name | undefined {
  const { diagnostics, actions } = reader;
  if (type === "condition") return { text: "condition", span };
  const key = type === "wait" ? "waitType" : "action";
  if (!isGiven(node, key)) diagnostics.report("missing-key", span, `a step of type \`${type}\` needs \`${key}\``);
  const [name, using] = [keys.name(key), keys.name("using")];
  if (!name || type === "wait") return name;
  if (using && !isBuiltIn(using))
    return isListed(using, reader) ? { text: `${using.text}.${name.text}`, span: name.span } : undefined;
  if ([...actions.keys()].includes(name.text)) return name;
  const message = `no action is named \`${name.text}\``;
  return void diagnostics.report("unknown-action", name.span, message, suggest(name.text, actions.keys()));
}

/** Reports a plugin that is not. */
export function isListed(
  { text, span }: Name,
  { plugins, diagnostics }: Pick<StepReader, "plugins" | "diagnostics">,
): boolean {
  if (plugins.has(text)) return true;
  const advice = suggest(text, plugins);
  const message = `\`plugins\` does not list \`${text}\``;
  diagnostics.report("unknown-plugin", span, message, advice.replacement ? advice : { hint: "add it to `plugins`" });
  return false;
}

/** `extract` may stand among the parameters, unless the action has one of that name. */
function splitExtract(
  keys: StepKeys,
  action: ActionDefinition | undefined,
  { diagnostics }: Reader,
): { params: YamlMap | undefined; extract: YamlMap | undefined } {
  const [params, outer] = [keys.map("params"), keys.keySpan("extract")];
  const inner = params?.entries.get("extract");
  if (!params || !inner || (action && parameterOf(action, "extract"))) return { params, extract: keys.map("extract") };
  const { key, value } = inner;
  if (outer)
    diagnostics.report("conflict", outer.start > key.span.start ? outer : key.span, "`extract` is given twice");
  if (value.kind !== "map" && !isNull(value)) diagnostics.report("bad-value", value.span, "`extract` must be a map");
  return {
    params: { ...params, entries: new Map(params.entries.entries().filter(([name]) => name !== "extract")) },
    extract: value.kind === "map" ? value : keys.map("extract"),
  };
}

/** Plain text is a selector, and nothing at all selects the entry's own name. */
function readExtract(map: YamlMap, { templates }: Reader): DictExpression {
  const written = templates.dict(map, map.span);
  const entries = written.entries.map(({ key, value }) => {
    if (value.kind !== "literal" || (value.value !== null && typeof value.value !== "string")) return { key, value };
    const selector = value.value ? value : key;
    const { span } = selector;
    return {
      key,
      value: operation("select", [readOf("outputs", span), operation("selector", [selector], span)], span),
    };
  });
  return { ...written, entries };
}

/** The runtime hands a condition the verdict of its guard as its local value. */
const verdictArguments = (span: Span): DictExpression => ({
  kind: "dict",
  entries: [{ key: literal("result", span), value: { kind: "read", root: "locals", rootName: "", path: [], span } }],
  span,
});

/** A value that the operator of its key's name tests, in `check` if it can and else in the run. */
const readTested = (key: string, node: YamlNode | undefined, { templates }: Reader): Expression | undefined =>
  node && operation(key, [templates.value(node)], node.span);

function readOptional(node: YamlNode | undefined, reader: Reader): CallStep["isOptional"] {
  const written = readTested("continue_on_error", node, reader);
  const known = written && reader.settle(written);
  return known === undefined ? written : known === true || undefined;
}

function usualTimeoutOf(
  action: ActionDefinition | undefined,
  parameters: DictExpression,
  reader: StepReader,
): number | undefined {
  if (action?.kind !== "effect") return undefined;
  return action.timeoutIn?.(reader.surroundingsOf(parameters)) ?? action.timeout ?? DEFAULT_TIMEOUT;
}

function readPolicy(keys: StepKeys, usualTimeout: number | undefined, span: Span, reader: Reader): RetryPolicy {
  const retry = new Keys(keys.node("retry"), RETRY, reader.diagnostics);
  const attempts = readTested("max_attempts", retry.node("max_attempts"), reader);
  const count = attempts && reader.settle(attempts);
  const usual = usualTimeout === undefined ? undefined : literal(usualTimeout, span);
  return {
    attempts: typeof count === "number" ? count : (attempts ?? 1),
    pause: readTested("delay", retry.node("delay"), reader) ?? literal(DEFAULT_PAUSE, span),
    timeout: readTested("timeout", keys.node("timeout"), reader) ?? usual,
  };
}

function readIdempotencyKey(
  ref: string,
  step: YamlNode,
  action: ActionDefinition | undefined,
  { templates, diagnostics, workflowId }: StepReader,
): Expression | undefined {
  const entry = step.kind === "map" ? step.entries.get("idempotency_key") : undefined;
  if (!entry) return undefined;
  const { key, value } = entry;
  if (action?.kind === "pure")
    return void diagnostics.report(
      "no-effect",
      key.span,
      "a condition is judged in every run, whatever its `idempotency_key`",
    );
  return operation("idempotency key", [literal([workflowId, ref], key.span), templates.value(value)], value.span);
}
