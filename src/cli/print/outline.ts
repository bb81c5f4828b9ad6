import { entryOf } from "../../model/expression.ts";
import type { Language, Program } from "../../model/language.ts";
import { childStepsOf, type GraphNode, type Invocation, type Step } from "../../model/step.ts";
import { secretsReadBy, type Workflow } from "../../model/workflow.ts";
import { shownTextOf, type Span } from "../../source/source.ts";
import { printable, printableLine } from "../../source/terminal-text.ts";
import { shorten } from "../../source/wording.ts";
import { showTypeAndDefault } from "./call.ts";
import type { Palette } from "./palette.ts";
import { type Row, section } from "./table.ts";
import { describeTriggers } from "./triggers.ts";

const LONGEST_EXCERPT = 80;

/** A workflow at a glance. Nothing is evaluated, and variables go by name alone, as one may hold a key. */
export function describeWorkflow({ workflow, language }: Program, palette: Palette): string {
  const { title, description, source, variables, declarations, body } = workflow;
  const resources = Array.from(declarations?.resources ?? [], ([name, { value }]) => [
    name,
    language.resourceKind?.(value) ?? "",
  ]);
  const secrets = new Set(secretsReadBy(workflow).map((path) => path.slice(0, 2).filter(Boolean).join(".")));
  return [
    `${palette.bold(printableLine(title))} ${palette.dim(`(${language.name}, ${printableLine(source.path)})`)}`,
    ...(description ? [printable(description.trim())] : []),
    ...section("Triggers", describeTriggers(workflow), palette),
    ...section("Payload", payloadRows(workflow, language), palette),
    ...section("Variables", (declarations?.variables ?? variables).keys(), palette),
    ...section("Resources", resources, palette),
    ...section("Secrets", [...secrets].filter(Boolean), palette),
    ...section("Steps", new StepRows(language).inside(body, ""), palette),
  ].join("\n");
}

function payloadRows({ expects }: Workflow, { typeWords }: Language): Row[] {
  return Array.from(expects, ([name, field]) => [name, showTypeAndDefault(field, typeWords), field.help]);
}

const asWritten = (span: Span): string => shorten(shownTextOf(span).trim().replaceAll(/\s+/g, " "), LONGEST_EXCERPT);

/** Each step's ref, indented by its blocks, beside what it does. */
class StepRows {
  readonly #language: Language;
  readonly #shown = new Set<Step>();

  constructor(language: Language) {
    this.#language = language;
  }

  inside(step: Step, indent: string): Row[] {
    if (step.kind === "graph")
      return step.nodes.flatMap((node) => [...this.#own(node.step, indent), ...gateRows(node)]);
    return this.#each(childStepsOf(step), indent);
  }

  #each(steps: readonly Step[], indent: string): Row[] {
    return steps.flatMap((step) => this.#own(step, indent));
  }

  #own(step: Step, indent: string): Row[] {
    // A fragment that is used again is not listed again.
    if (this.#shown.has(step)) return [];
    this.#shown.add(step);
    const row = [indent + step.ref, this.#gist(step) + (step.disabled ? ` (${step.disabled})` : "")];
    const deeper = `${indent}  `;
    if (step.kind !== "branch") return [row, ...guardRows(step), ...this.inside(step, deeper)];
    const otherwise = step.otherwise.length > 0 ? [[`${indent}else`], ...this.#each(step.otherwise, deeper)] : [];
    return [row, ...this.#each(step.steps, deeper), ...otherwise];
  }

  #gist(step: Step): string {
    if (step.kind === "call") return this.#call(step) + (step.forEach ? ", for each item" : "");
    if (step.kind === "repeat") return `${step.count} times`;
    if (step.kind === "series") return step.label;
    if (step.kind !== "branch") return "";
    const test = step.test.args.entries.map(({ value }) => asWritten(value.span)).join(" equals ");
    return `${step.negated ? step.test.action.text.replace("when", "unless") : step.test.action.text} ${test}`;
  }

  #call({ action, args }: Invocation): string {
    const leading = (this.#language.actions.get(action.text)?.headline ?? []).flatMap(
      (name) => entryOf(args, name) ?? [],
    );
    return [action.text, ...leading.map(({ span }) => asWritten(span))].join(" ");
  }
}

function guardRows(step: Step): Row[] {
  const tests = ("guard" in step && step.guard) || [];
  return tests.map((test) => ["", typeof test === "string" ? `  when ${test}` : `  if ${asWritten(test.span)}`]);
}

function gateRows({ edges, join, guard }: GraphNode): Row[] {
  const parents = edges.map(({ from, on }) => (on === "error" ? `${from.text} fails` : from.text));
  return [
    ...(parents.length > 0 ? [["", `  after ${parents.join(join === "all" ? " and " : " or ")}`]] : []),
    ...(guard ? [["", `  if ${asWritten(guard.span)}`]] : []),
  ];
}
