import { roleOf } from "../../model/control.ts";
import { type Expression, literal, operation } from "../../model/expression.ts";
import type { DictEntry } from "../../model/misfit.ts";
import type { CallStep, Edge, GraphNode, RetryPolicy } from "../../model/step.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source.ts";
import type { ParseContext } from "../front-end.ts";
import { Keys } from "../yaml/keys.ts";
import { isGiven, type YamlNode } from "../yaml/tree.ts";
import { DEFAULT_TIMEOUT_SECONDS, fitToRole } from "./control.ts";
import { readInteraction } from "./interaction.ts";
import { checkRef } from "./refs.ts";
import { milliseconds, timeLimit } from "./seconds.ts";
import { ACTION, type ActionKeys, RETRY_POLICY } from "./shapes.ts";
import type { TemplateReader } from "./templates.ts";
import { parseWaitUntil } from "./wait-until.ts";

const FIRST_PAUSE = 1000;
const LONGEST_PAUSE = 100_000;

/** Reads one entry of `actions`. What is faulty is left empty, so that the rest is still checked. */
export function readAction(node: YamlNode, templates: TemplateReader, context: ParseContext): GraphNode {
  const { diagnostics, actions } = context;
  const keys = new Keys(node, ACTION, diagnostics);
  checkRef(keys.name("ref"), diagnostics);
  const ref = keys.name("ref") ?? { text: "", span: node.span };
  const [args, runIf, environment] = [keys.map("args"), keys.node("run_if"), keys.node("environment")];
  const isFaulty = (key: "args" | "depends_on"): boolean => isGiven(node, key) && !keys.node(key);
  const noArguments: CallStep["args"] = {
    kind: "dict",
    entries: isFaulty("args") ? [unreadEntry(ref.span)] : [],
    span: ref.span,
  };
  const iterations = keys.items("for_each").map((item) => templates.iteration(item));
  const [asking, askingSpan = ref.span] = [keys.node("interaction"), keys.keySpan("interaction")];
  const written: CallStep = {
    kind: "call",
    ref: ref.text,
    span: ref.span,
    action: keys.name("action") ?? { text: "", span: ref.span },
    args: args ? templates.dict(args) : noArguments,
    argsSpan: keys.keySpan("args") ?? node.span.source.span(node.span.start),
    forEach: iterations.length > 0 ? iterations : undefined,
    retry: readRetryPolicy(keys.node("retry_policy"), ref.span, templates, diagnostics),
    delay: readDelay(keys, templates, diagnostics),
    environment: environment && templates.value(environment),
    maskOutput: keys.value("mask_output"),
    interaction: asking && readInteraction(asking, askingSpan, templates, diagnostics),
  };
  const role = roleOf(actions.get(written.action.text));
  const step = role ? fitToRole(written, role, keys, templates, diagnostics) : written;
  if (asking && step.forEach) {
    diagnostics.report("conflict", askingSpan, "`interaction` cannot go together with `for_each`", {
      hint: "scatter the items, and ask in each stream",
    });
  }
  return {
    step,
    edges: isFaulty("depends_on")
      ? [unreadEdge(ref.span)]
      : keys.items("depends_on").map((item) => readEdge(item, diagnostics)),
    edgesSpan: keys.keySpan("depends_on") ?? ref.span,
    join: role === "loop-end" ? "any" : (keys.value("join_strategy") ?? "all"),
    guard: runIf && templates.condition(runIf, "run_if"),
  };
}

/** Its key could be any argument, so none is reported as missing. */
const unreadEntry = (span: Span): DictEntry => ({ key: { kind: "invalid", span }, value: { kind: "invalid", span } });

/** It could lead to any action, so nothing is said of what this one waits for, or of its scope. */
const unreadEdge = (span: Span): Edge => ({ from: { text: "", span }, on: "success" });

function readEdge(node: YamlNode, diagnostics: Diagnostics): Edge {
  const [, ref = "", suffix = "success"] =
    /^([^.]*)(?:\.([^]*))?$/.exec(node.kind === "scalar" ? node.text.text : "") ?? [];
  if (node.kind !== "scalar" || ref === "") {
    diagnostics.report("bad-value", node.span, "an entry of `depends_on` must be an action's ref");
    return unreadEdge(node.span);
  }
  if (suffix !== "success" && suffix !== "error") {
    diagnostics.report("bad-edge", node.span, `an edge ends in \`.success\` or \`.error\`, not \`.${suffix}\``, {
      hint: `write \`${ref}\` to wait for its success, or \`${ref}.error\` for its failure`,
    });
  }
  return { from: { text: ref, span: node.text.spanOf(0, ref.length) }, on: suffix === "error" ? "error" : "success" };
}

function readRetryPolicy(
  node: YamlNode | undefined,
  span: Span,
  templates: TemplateReader,
  diagnostics: Diagnostics,
): RetryPolicy {
  const keys = new Keys(node, RETRY_POLICY, diagnostics);
  const timeout = timeLimit(keys.value("timeout") ?? DEFAULT_TIMEOUT_SECONDS);
  const until = keys.node("retry_until");
  return {
    attempts: Number(keys.value("max_attempts") ?? 1) || Infinity,
    pause: literal(FIRST_PAUSE, span),
    doublesUpTo: LONGEST_PAUSE,
    timeout: timeout === undefined ? undefined : literal(timeout, span),
    until: until && templates.condition(until, "retry_until"),
  };
}

function readDelay(keys: ActionKeys, templates: TemplateReader, diagnostics: Diagnostics): Expression | undefined {
  const [waitUntil, startDelay] = [keys.node("wait_until"), keys.node("start_delay")];
  const delay = milliseconds(keys.value("start_delay") ?? 0);
  if (!waitUntil) return startDelay && delay > 0 ? literal(delay, startDelay.span) : undefined;
  if (startDelay && delay > 0) {
    diagnostics.report("no-effect", startDelay.span, "`start_delay` has no effect beside `wait_until`");
  }
  const time = templates.value(waitUntil);
  if (time.kind === "literal") diagnostics.attempt("bad-value", time.span, () => parseWaitUntil(String(time.value), 0));
  return operation("milliseconds until", [time], time.span);
}
