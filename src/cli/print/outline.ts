import { entryOf } from "../../model/expression.ts";
import type { Language, Program } from "../../model/language.ts";
import { childStepsOf, type GraphNode, type Invocation, type Step } from "../../model/step.ts";
import type { Trigger } from "../../model/trigger.ts";
import { describeType } from "../../model/type.ts";
import { secretsReadBy, type Workflow } from "../../model/workflow.ts";
import { shownTextOf, type Span } from "../../source/source.ts";
import { printable, printableLine } from "../../source/terminal-text.ts";
import { shorten } from "../../source/wording.ts";
import { showValue } from "./call.ts";
import type { Palette } from "./palette.ts";

const LONGEST_EXCERPT = 80;

type Row = readonly string[];

/** Lines with their cells in columns. */
export function tableOf(rows: readonly Row[]): string[] {
  const cells = rows.map((row) => row.map(printableLine));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, cell.length)));
  return cells.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}

export const describeTriggers = ({ triggers, unsettledTrigger }: Workflow): string[] => [
  ...triggers.map(describeTrigger),
  ...(unsettledTrigger ? ["one that reads secrets or the environment"] : []),
];

function describeTrigger(trigger: Trigger): string {
  switch (trigger.kind) {
    case "chord":
      return `chord ${trigger.chord}`;
    case "hotstring":
      return `hotstring ${trigger.text}`;
    case "webhook":
      return `webhook ${trigger.methods.join(", ")}`;
    case "schedule":
      return `schedule ${trigger.name}`;
    case "poll":
      return `event ${trigger.name}`;
    default:
      return trigger.kind;
  }
}

/** A workflow at a glance. Nothing is evaluated, and variables go by name alone, as one may hold a key. */
export function describeWorkflow({ workflow, language }: Program, palette: Palette): string {
  const { title, description, source, variables, declarations, body } = workflow;
  const section = (name: string, rows: readonly Row[]): string[] =>
    rows.length === 0 ? [] : ["", palette.bold(name), ...tableOf(rows).map((line) => `  ${line}`)];
  const secrets = new Set(secretsReadBy(workflow).map((path) => path.slice(0, 2).filter(Boolean).join(".")));
  return [
    `${palette.bold(printableLine(title))} ${palette.dim(`(${language.name}, ${printableLine(source.path)})`)}`,
    ...(description ? [printable(description.trim())] : []),
    ...section(
      "Triggers",
      describeTriggers(workflow).map((text) => [text]),
    ),
    ...section("Payload", payloadRows(workflow)),
    ...section(
      "Variables",
      Array.from((declarations?.variables ?? variables).keys(), (name) => [name]),
    ),
    ...section(
      "Resources",
      Array.from(declarations?.resources ?? [], ([name, { value }]) => [name, language.resourceKind?.(value) ?? ""]),
    ),
    ...section(
      "Secrets",
      [...secrets].filter(Boolean).map((name) => [name]),
    ),
    ...section("Steps", new StepRows(language).inside(body, "")),
  ].join("\n");
}

function payloadRows({ expects }: Workflow): Row[] {
  return Array.from(expects, ([name, field]) => [
    name,
    describeType(field.type) + (field.default === undefined ? ", required" : ` = ${showValue(field.default)}`),
    field.help,
  ]);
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
    const row = [indent + step.ref, this.#gist(step) + (step.disabled ? ` (${step.disabled})` : "")];
    // A fragment that is used again is not listed again.
    if (this.#shown.has(step)) return [];
    this.#shown.add(step);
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
