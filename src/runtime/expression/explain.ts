import { type Expression, partsOf, type Read } from "../../model/expression.ts";
import { keyOf } from "../../model/path.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { shorten } from "../../source/wording.ts";
import { writeJson } from "../../value/json-write.ts";
import { Unknown } from "../../value/unknown.ts";
import type { Frame } from "../frame.ts";
import { type ExpressionContext, sourceOf } from "./evaluator.ts";
import { compileRead } from "./read.ts";

const MAX_READS_SHOWN = 3;

/** Whether an expression reads a step whose result must stay out of traces. */
export const readsAny = (expression: Expression, refs: ReadonlySet<string>): boolean =>
  refs.size > 0 &&
  partsOf(expression).some((part) => {
    if (part.kind !== "read" || part.root !== "steps") return false;
    const ref = keyOf(part.path[0]);
    return ref === undefined || refs.has(ref);
  });

const wasRead = (part: Expression, { notes }: Frame): part is Read =>
  part.kind === "read" && (notes?.reads?.has(part) ?? true);

/** A condition as written, and the values that decided it: `TRIGGER.level > 3, where TRIGGER.level is 2`. */
export function explain(
  condition: Expression,
  frame: Frame,
  context: ExpressionContext,
  hidden: ReadonlySet<string>,
): string {
  const facts = new Set<string>();
  for (const read of partsOf(condition)) {
    if (!wasRead(read, frame) || readsAny(read, hidden) || facts.size === MAX_READS_SHOWN) continue;
    const value = tryOrFailure(() => compileRead(read, context)(frame));
    if (value instanceof Failure || value instanceof Unknown) continue;
    facts.add(`${sourceOf(read)} is ${shorten(writeJson(frame.run.effects.masker.value(value)), 60)}`);
  }
  const known = [...facts].join(" and ");
  if (known === "") return sourceOf(condition);
  return condition.kind === "read" ? known : `${sourceOf(condition)}, where ${known}`;
}

/** A condition as written, with each unknown in place of the path that read it: `<unknown: lookup.result> > 70`. */
export function outline(condition: Expression, frame: Frame, context: ExpressionContext): string {
  const { source, start, end } = condition.span;
  let [text, at] = ["", start];
  for (const read of partsOf(condition).toSorted((a, b) => a.span.start - b.span.start)) {
    const value = wasRead(read, frame) ? tryOrFailure(() => compileRead(read, context)(frame)) : undefined;
    if (value instanceof Unknown) [text, at] = [text + source.shown.slice(at, read.span.start) + value, read.span.end];
  }
  return (text + source.shown.slice(at, end)).replaceAll(/\s+/g, " ");
}
