import path from "node:path";
import type { ActionDefinition } from "../../model/action.ts";
import { type Expression, literal, operation } from "../../model/expression.ts";
import type { BranchStep, CallStep, Invocation, RetryPolicy, Step } from "../../model/step.ts";
import { MAX_DEPTH, TOO_DEEP } from "../../source/limits.ts";
import { lineOf, type Name, type Source, type Span } from "../../source/source.ts";
import { type Advice, suggest } from "../../source/suggest.ts";
import { listNames } from "../../source/wording.ts";
import type { ParseContext } from "../front-end.ts";
import type { Fragments } from "./imports.ts";
import { checkVariableName, readPlaceholders } from "./placeholders.ts";
import { bindNode, type Bound, boundName, isCommandType, type Signature } from "./signature.ts";
import * as forms from "./step-forms.ts";
import type { KdlNode, KdlValue } from "./tree.ts";

/** Children of `workflow` that are not steps. */
export const SETTINGS = ["subtitle", "vars", "imports", "trigger", "groups", "created", "modified", "last-run"];

type Common = Pick<Step, "ref" | "span" | "disabled">;

function invoke(action: Name, args: readonly [string, Expression][]): Invocation {
  const entries = args.map(([name, value]) => ({ key: literal(name, value.span), value }));
  return { action, args: { kind: "dict", entries, span: action.span }, argsSpan: action.span };
}

/** What people write out of habit from other tools, and what this one has instead. */
const HABITS = new Map(
  Object.entries({ sleep: "wait", if: "when", run: "shell", exec: "shell", press: "key", description: "subtitle" }),
);

function adviceOnStep(name: string, known: readonly string[]): Advice {
  const replacement = HABITS.get(name);
  return replacement ? { hint: `did you mean \`${replacement}\`?`, replacement } : suggest(name, known);
}

/** Turns nodes into steps. */
export class StepReader {
  /** Whether a node that may define variables or use imports was passed over. */
  hasGaps = false;
  readonly #workflow: Source;
  readonly #context: ParseContext;
  /** Undefined for a fragment on its own, whose imports are another file's. */
  readonly #fragments: Fragments | undefined;
  #depth = 0;

  constructor(workflow: Source, context: ParseContext, fragments: Fragments | undefined) {
    this.#workflow = workflow;
    this.#context = context;
    this.#fragments = fragments;
  }

  steps(nodes: readonly KdlNode[] = []): Step[] {
    if (nodes[0] && this.#depth > MAX_DEPTH) {
      this.#context.diagnostics.report("limit", nodes[0].name.span, `steps are ${TOO_DEEP}`);
      return [];
    }
    this.#depth++;
    const steps = nodes.flatMap((node) => this.#step(node) ?? []);
    this.#depth--;
    return steps;
  }

  #step(node: KdlNode): Step | undefined {
    const kind = node.name.text;
    const action = forms.isStepName(kind) ? this.#context.actions.get(kind) : undefined;
    if (action) return this.#call(node, action);
    const signature = forms.STRUCTURAL_STEPS.get(kind);
    return signature ? this.#structural(node, signature) : this.#refuse(node);
  }

  #structural(node: KdlNode, signature: Signature): Step {
    const { diagnostics } = this.#context;
    const kind = node.name.text;
    const bound = bindNode(node, forms.withCommonParameters(signature), diagnostics);
    const common = this.#common(node, bound);
    if (kind === "note") return { kind: "call", ...common, ...invoke(node.name, []), disabled: "it is a note" };
    const onError = boundName(bound, "on-error");
    if (onError) {
      const hint = "put it on the steps inside";
      diagnostics.report("no-effect", onError.span, `\`on-error\` has no effect on \`${kind}\``, { hint });
    }
    if (kind === "repeat") {
      const count = Number(bound.get("count")?.value ?? 0);
      return { kind: "repeat", ...common, count, steps: this.steps(node.children) };
    }
    if (kind !== "use") return this.#branch(node, bound, common);
    const name = boundName(bound, "name");
    const steps = name && this.#fragments?.use(name, (nodes) => this.steps(nodes));
    return { kind: "sequence", ...common, steps: steps ?? [] };
  }

  #common({ name }: KdlNode, bound: Bound): Common {
    const { source } = name.span;
    const file = source === this.#workflow ? "" : `${path.relative(path.dirname(this.#workflow.path), source.path)}:`;
    return {
      ref: (boundName(bound, "_id") ?? boundName(bound, "as"))?.text ?? `${name.text}@${file}${lineOf(name.span)}`,
      span: name.span,
      disabled: bound.get("disabled")?.value === true ? "it is disabled" : undefined,
    };
  }

  #call(node: KdlNode, action: ActionDefinition): CallStep {
    const { diagnostics } = this.#context;
    const bound = bindNode(node, { params: forms.parametersOfStep(action) }, diagnostics);
    const args = Object.entries(action.params).flatMap(([name, { type }]): [string, Expression][] =>
      bound.has(name) ? [[name, this.#expression(bound.get(name), node.name.span, isCommandType(type))]] : [],
    );
    const capture = boundName(bound, "as");
    return {
      kind: "call",
      ...this.#common(node, bound),
      ...invoke({ text: action.name, span: node.name.span }, args),
      retry: forms.startsProcess(action) ? this.#retryPolicy(bound, node.name.span) : undefined,
      capture: capture && checkVariableName(capture, diagnostics) ? capture : undefined,
      continuesOnError: bound.get("on-error")?.value === "continue",
    };
  }

  #retryPolicy(bound: Bound, span: Span): RetryPolicy {
    const duration = (value: KdlValue | undefined): Expression | undefined =>
      value && operation("duration", [this.#expression(value, span)], value.span);
    return {
      attempts: Number(bound.get("retries")?.value ?? 0) + 1,
      pause: duration(bound.get("backoff")) ?? literal(forms.DEFAULT_BACKOFF, span),
      timeout: duration(bound.get("timeout")),
    };
  }

  #branch(node: KdlNode, bound: Bound, common: Common): BranchStep {
    const children = node.children ?? [];
    const last = children.at(-1);
    const otherwise = last?.name.text === "else" ? last : undefined;
    if (otherwise) bindNode(otherwise, { params: {}, block: true }, this.#context.diagnostics);
    return {
      kind: "branch",
      ...common,
      test: this.#condition(node, bound),
      negated: node.name.text === "unless",
      steps: this.steps(otherwise ? children.slice(0, -1) : children),
      otherwise: this.steps(otherwise?.children),
    };
  }

  #condition({ name, properties }: KdlNode, bound: Bound): Invocation {
    const { diagnostics } = this.#context;
    const [condition, second] = forms.CONDITIONS.filter((each) => bound.has(each));
    const spanOf = (key: string): Span => properties.find((each) => each.name.text === key)?.name.span ?? name.span;
    const wanted = `exactly one of ${listNames(forms.CONDITIONS, "or")}`;
    if (!condition) diagnostics.report("missing-argument", name.span, `\`${name.text}\` needs ${wanted}`);
    else if (second)
      diagnostics.report("conflict", spanOf(second), `\`${name.text}\` takes ${wanted}`, {
        hint: "nest one block in the other",
      });
    else if (bound.has("equals") && condition !== "env")
      diagnostics.report("conflict", spanOf("equals"), "`equals` goes only with `env`");
    const keys = condition === "env" && bound.has("equals") ? ["env", "equals"] : condition ? [condition] : [];
    const args = keys.map((key): [string, Expression] => [key, this.#expression(bound.get(key), name.span)]);
    return invoke({ text: condition ? forms.conditionAction(condition) : "", span: name.span }, args);
  }

  #expression(value: KdlValue | undefined, around: Span, isCommand = false): Expression {
    if (!value) return { kind: "invalid", span: around };
    return readPlaceholders(value, isCommand ? "command" : "text", this.#context.diagnostics);
  }

  /** Reports a node that is no step. What it would have captured stays defined, so that one fault gives one error. */
  #refuse({ name, properties, children }: KdlNode): Step | undefined {
    const { diagnostics, actions } = this.#context;
    if (name.text === "workflow" || SETTINGS.includes(name.text)) {
      const hint = "a block or a fragment holds only steps";
      this.hasGaps ||= children !== undefined;
      return void diagnostics.report("misplaced-node", name.span, `\`${name.text}\` cannot stand here`, { hint });
    }
    const common = { ref: name.text, span: name.span };
    if (name.text === "else") {
      diagnostics.report("misplaced-node", name.span, "`else` must be the last child of a `when` or `unless` block", {
        hint: "write `when ... { steps; else { steps } }`",
      });
      return { kind: "sequence", ...common, steps: this.steps(children) };
    }
    const names = [...actions.keys(), ...forms.STRUCTURAL_STEPS.keys(), ...SETTINGS].filter(forms.isStepName);
    const advice = adviceOnStep(name.text, [...names, "workflow"]);
    diagnostics.report("unknown-action", name.span, `no step is named \`${name.text}\``, advice);
    // A misspelt `when` or `repeat` still holds steps, but a misspelt setting does not.
    if (children && forms.STRUCTURAL_STEPS.get(advice.replacement ?? "")?.block) {
      const inside = children.flatMap((child) => (child.name.text === "else" ? (child.children ?? []) : child));
      return { kind: "sequence", ...common, steps: this.steps(inside) };
    }
    this.hasGaps ||= children !== undefined || advice.replacement === "use";
    const as = properties.find((each) => each.name.text === "as")?.value;
    const capture = as && { text: String(as.value), span: as.span };
    return { kind: "call", ...common, ...invoke({ text: "", span: name.span }, []), capture };
  }
}
