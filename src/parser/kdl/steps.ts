import path from "node:path";
import type { ActionDefinition } from "../../model/action.ts";
import { type DictExpression, type Expression, literal, operation } from "../../model/expression.ts";
import type { BranchStep, CallStep, Invocation, RetryPolicy, Step } from "../../model/step.ts";
import { MAX_DEPTH, TOO_DEEP } from "../../source/limits.ts";
import { lineOf, type Source, type Span } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";
import { listNames } from "../../source/wording.ts";
import type { ParseContext } from "../front-end.ts";
import type { Fragments } from "./imports.ts";
import { checkVariableName, readPlaceholders } from "./placeholders.ts";
import { bindNode, type Bound, boundName, isCommandType } from "./signature.ts";
import * as forms from "./step-forms.ts";
import type { KdlNode, KdlValue } from "./tree.ts";

/** Children of `workflow` that are not steps. */
export const SETTINGS = ["subtitle", "vars", "imports", "trigger", "groups", "created", "modified", "last-run"];

type Common = Pick<Step, "ref" | "span" | "disabled">;

/** Turns nodes into steps. */
export class StepReader {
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
    const { diagnostics, actions } = this.#context;
    const kind = node.name.text;
    const action = kind.includes(" ") ? undefined : actions.get(kind);
    if (action) return this.#call(node, action);
    const signature = forms.STRUCTURAL_STEPS.get(kind);
    if (!signature) return this.#refuse(node);

    const bound = bindNode(
      node,
      { ...signature, params: { ...signature.params, ...forms.ON_EVERY_STEP } },
      diagnostics,
    );
    const common = this.#common(node, bound);
    const onError = boundName(bound, "on-error");
    if (onError && kind !== "note") {
      diagnostics.report("no-effect", onError.span, `\`on-error\` has no effect on \`${kind}\``, {
        hint: "put it on the steps inside",
      });
    }
    if (kind === "note")
      return { kind: "call", ...common, ...this.#invocation(node.name, []), disabled: "it is a note" };
    if (kind === "repeat") {
      return {
        kind: "repeat",
        ...common,
        count: Number(bound.get("count")?.value ?? 0),
        steps: this.steps(node.children),
      };
    }
    if (kind !== "use") return this.#branch(node, bound, common);
    const name = boundName(bound, "name");
    return {
      kind: "sequence",
      ...common,
      steps: (name && this.#fragments?.use(name, (nodes) => this.steps(nodes))) ?? [],
    };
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
      ...this.#invocation({ text: action.name, span: node.name.span }, args),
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
    return this.#invocation({ text: condition ? forms.conditionAction(condition) : "", span: name.span }, args);
  }

  #invocation(action: Invocation["action"], args: readonly [string, Expression][]): Invocation {
    const entries = args.map(([name, value]) => ({ key: literal(name, value.span), value }));
    return {
      action,
      args: { kind: "dict", entries, span: action.span } satisfies DictExpression,
      argsSpan: action.span,
    };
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
      return void diagnostics.report("misplaced-node", name.span, `\`${name.text}\` cannot stand here`, { hint });
    }
    if (name.text === "else") {
      diagnostics.report("misplaced-node", name.span, "`else` must be the last child of a `when` or `unless` block", {
        hint: "write `when ... { steps; else { steps } }`",
      });
    } else {
      const names = [...actions.keys(), ...forms.STRUCTURAL_STEPS.keys(), ...SETTINGS].filter(
        (each) => !each.includes(" "),
      );
      diagnostics.report("unknown-action", name.span, `no step is named \`${name.text}\``, suggest(name.text, names));
    }
    const common = { ref: name.text, span: name.span };
    if (name.text === "else") return { kind: "sequence", ...common, steps: this.steps(children) };
    const as = properties.find((each) => each.name.text === "as")?.value;
    const capture = as && { text: String(as.value), span: as.span };
    return { kind: "call", ...common, ...this.#invocation({ text: "", span: name.span }, []), capture };
  }
}
