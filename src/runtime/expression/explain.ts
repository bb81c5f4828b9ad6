import { type Expression, partsOf, type Read } from "../../model/expression.ts";
import { keyOf } from "../../model/path.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { shorten } from "../../source/wording.ts";
import { writeJson } from "../../value/json-write.ts";
import { Unknown } from "../../value/unknown.ts";
import type { Frame } from "../frame.ts";
import { type Evaluator, type ExpressionContext, sourceOf } from "./evaluator.ts";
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

interface Parts {
  readonly text: string;
  readonly reads: readonly { readonly read: Read; readonly text: string; readonly evaluate: Evaluator }[];
}

/** A stored run explains every guard, so each is taken apart only once. */
const partsByCondition = new WeakMap<Expression, Parts>();

function takeApart(condition: Expression, context: ExpressionContext): Parts {
  const reads = partsOf(condition)
    .filter((part) => part.kind === "read")
    .map((read) => ({ read, text: sourceOf(read), evaluate: compileRead(read, context) }));
  const parts = { text: sourceOf(condition), reads };
  partsByCondition.set(condition, parts);
  return parts;
}

/** A condition as written, and the values that decided it: `TRIGGER.level > 3, where TRIGGER.level is 2`. */
export function explain(
  condition: Expression,
  frame: Frame,
  context: ExpressionContext,
  hidden: ReadonlySet<string>,
): string {
  const facts = new Set<string>();
  const { text: written, reads } = partsByCondition.get(condition) ?? takeApart(condition, context);
  for (const { read, text, evaluate } of reads) {
    if (!wasRead(read, frame) || readsAny(read, hidden) || facts.size === MAX_READS_SHOWN) continue;
    const value = tryOrFailure(() => evaluate(frame));
    if (value instanceof Failure || value instanceof Unknown) continue;
    facts.add(`${text} is ${shorten(writeJson(frame.run.effects.masker.value(value)), 60)}`);
  }
  const known = [...facts].join(" and ");
  if (known === "") return written;
  return condition.kind === "read" ? known : `${written}, where ${known}`;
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
