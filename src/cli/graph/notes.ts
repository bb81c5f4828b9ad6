import { entryOf, type Expression, operandsOf } from "../../model/expression.ts";
import type { Language } from "../../model/language.ts";
import type { BranchStep, CallStep, GuardTest } from "../../model/step.ts";
import { type Span, shownTextOf } from "../../source/source.ts";
import { printable } from "../../source/terminal-text.ts";
import { shorten } from "../../source/wording.ts";

/** The words in a picture's boxes. */

const LONGEST_LINE = 72;

export const oneLine = (text: string): string => shorten(printable(text.replaceAll(/\s+/g, " ").trim()), LONGEST_LINE);

/** An expression as its author wrote it. */
export const written = ({ span }: { readonly span: Span }): string => shownTextOf(span);

export function notesOfCall(step: CallStep, language: Language): string[] {
  const { action, args, forEach = [], retry, interaction, continuesOnError } = step;
  const definition = language.actions.get(action.text);
  // Arguments can hold what is not for sharing, so they are shown only for a subflow, or a step with no name of its own.
  const isNameless = step.ref.startsWith(`${action.text}@`);
  const telling = isNameless || step.capture || definition?.kind === "control" ? (definition?.headline ?? []) : [];
  const leading = telling.flatMap((name): Expression | [] => entryOf(args, name) ?? []).map(written);
  const attempts = typeof retry?.attempts === "object" ? written(retry.attempts) : (retry?.attempts ?? 1);
  return [
    [...(isNameless ? [] : [action.text]), ...leading].join(" "),
    ...forEach.map(({ name, collection }) => `for each ${name.join(".")} in ${written(collection)}`),
    attempts !== 1 && (attempts === Infinity ? "tried until it succeeds" : `up to ${attempts} attempts`),
    retry?.until && `until ${written(retry.until)}`,
    interaction && `waits for ${interaction.type === "approval" ? "approval" : "a response"}`,
    (continuesOnError || step.isOptional) && "goes on after an error",
  ].flatMap((note) => note || []);
}

export const conditionOf = ({ test }: BranchStep): string =>
  test.args.entries.map(({ key, value }) => `${key.kind === "literal" ? key.value : ""}=${written(value)}`).join(" ");

/** A test that is written as a map has the span of that whole map, so it is put together from its operands. */
const isWrittenAsMap = (test: Expression): boolean =>
  /^\{?\s*"?(?:if|when|expression|operator|value)"?\s*:/.test(written(test));

function comparisonText(test: Expression): string {
  const [left, right] = operandsOf(test);
  if (!isWrittenAsMap(test) || !left || !right) return written(test);
  return `${written(left)} ${test.kind === "operation" ? test.name.text : test.kind} ${written(right)}`;
}

export function describeTest(test: GuardTest): string {
  if (typeof test === "string") return test === "always" ? "even after a failure" : `on the run's ${test}`;
  const [operand, second] = operandsOf(test);
  if (isWrittenAsMap(test) && test.kind === "or" && operand?.span.start === test.span.start) return "always";
  return isWrittenAsMap(test) && operand && !second
    ? `unless ${comparisonText(operand)}`
    : `if ${comparisonText(test)}`;
}
