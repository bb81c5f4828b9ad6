import { constantOf, type Expression, partsOf, type Placeholder } from "../../model/expression.ts";
import type { Language } from "../../model/language.ts";
import { childStepsOf, expressionsOf, invocationOf, type Step, stepsIn } from "../../model/step.ts";
import type { Workflow } from "../../model/workflow.ts";
import { LITERAL_BRACES_HINT } from "../../parser/kdl/placeholders.ts";
import type { KdlFile } from "../../parser/kdl/workflow.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { lineOf, type Name } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";
import { checkInvocation } from "../actions.ts";
import type { CheckContext } from "../context.ts";
import { reportUnusedOverride } from "../unused-overrides.ts";
import { checkCommand } from "./commands.ts";
import { capturesIn, KnownVariables } from "./known-variables.ts";

export function checkKdl(file: KdlFile, language: Language, diagnostics: Diagnostics): void {
  const { body, variables } = file.workflow;
  const known = new KnownVariables(variables);
  const context: CheckContext = { language, diagnostics, knownValue: (expression) => known.knownValue(expression) };
  /** How many names had been captured when a step was last checked. A shared fragment is checked again only if more are. */
  const checkedAt = new Map<Step, number>();
  const captures = Map.groupBy(capturesIn(body), ({ text }) => text);

  function visit(step: Step): void {
    if (checkedAt.get(step) === known.possiblyCaptured.size) return;
    checkedAt.set(step, known.possiblyCaptured.size);
    if (step.disabled) {
      for (const each of stepsIn(step, { withDisabled: true }))
        checkValues(each, { ...context, knownValue: constantOf });
      return;
    }
    checkValues(step, context);
    if (file.isWhole)
      for (const placeholder of placeholdersOf(step)) checkDefined(placeholder, known, captures, diagnostics);
    if (step.kind === "call") checkCommand(step, known, diagnostics);
    if (step.kind === "repeat" && step.count > 1)
      for (const { text } of capturesIn(step)) known.possiblyCaptured.add(text);
    for (const child of childStepsOf(step)) visit(child);
    if (step.kind === "call" && step.capture) known.capture(step.capture.text);
  }
  visit(body);

  if (file.isWhole) checkOverrides(file.workflow, diagnostics);
}

function checkOverrides({ body, variables }: Workflow, diagnostics: Diagnostics): void {
  const overridden = [...variables].flatMap(([name, { origin }]) => (origin === "option" ? name : []));
  if (overridden.length === 0) return;
  const placeholders = stepsIn(body, { withDisabled: true }).flatMap(placeholdersOf);
  const read = new Set(placeholders.map(({ name }) => name.text));
  for (const name of overridden) if (!read.has(name)) reportUnusedOverride(name, read, body.span, diagnostics);
}

const partsIn = (step: Step): Expression[] => expressionsOf(step).flatMap(partsOf);

const placeholdersOf = (step: Step): Placeholder[] =>
  partsIn(step)
    .filter((part) => part.kind === "placeholder")
    .filter(({ root }) => root === "variables");

/** Arguments and durations that are known before the run are valid. */
function checkValues(step: Step, context: CheckContext): void {
  const invocation = invocationOf(step);
  if (invocation && invocation.action.text !== "note") checkInvocation(invocation, context);
  for (const part of partsIn(step)) {
    if (part.kind !== "operation") continue;
    const operands = part.args.map(context.knownValue);
    if (!operands.every((operand) => operand !== undefined)) continue;
    context.diagnostics.attempt("bad-value", part.span, () =>
      context.language.operators.get(part.name.text)?.run(...operands),
    );
  }
}

function checkDefined(
  { name }: Placeholder,
  known: KnownVariables,
  captures: ReadonlyMap<string, Name[]>,
  diagnostics: Diagnostics,
): void {
  if (known.defines(name.text)) return;
  const later = captures.get(name.text)?.[0];
  if (later) {
    const hint = `it is captured on line ${lineOf(later.span)}; move that step up, or give it a first value in \`vars\``;
    return diagnostics.report("unknown-variable", name.span, `\`${name.text}\` is used before any step captures it`, {
      hint,
    });
  }
  const advice = diagnostics.advise(() => suggest(name.text, new Set([...known.declared.keys(), ...known.captured])));
  // As in `docker inspect -f "{{json .State}}"`.
  const isAnotherTools = /\s/.test(name.text);
  const define = `define it in \`vars\`, with \`as=\` or with \`--var ${name.text}=...\``;
  const hint = advice.replacement ? advice.hint : isAnotherTools ? LITERAL_BRACES_HINT : define;
  diagnostics.report("unknown-variable", name.span, `no variable is named \`${name.text}\``, { ...advice, hint });
}
