import { andThen, type Awaitable, settle } from "../../../model/awaitable.ts";
import type { Language } from "../../../model/language.ts";
import type { Iteration } from "../../../model/step.ts";
import { Failure } from "../../../source/errors.ts";
import { listWords } from "../../../source/wording.ts";
import { dictEntries, dictGet, dictOf, isDict } from "../../../value/dict.ts";
import { Unknown } from "../../../value/unknown.ts";
import { isList, type List, type Value } from "../../../value/value.ts";
import { compileExpression } from "../../expression/compile.ts";
import { enterItem, type Frame } from "../../frame.ts";
import { runPool } from "../pool.ts";
import type { Work } from "../runner.ts";

const ITEMS_AT_ONCE = 4;
const MAX_INDEXES_NAMED = 20;

/** The items of a loop. An unknown collection is walked once, with an unknown item. */
export interface Items {
  readonly count: number;
  readonly unknown: Unknown | undefined;
  frameOf(index: number): Frame;
}

export function compileItems(iterations: readonly Iteration[], language: Language): (frame: Frame) => Items {
  const loops = iterations.map(({ name, collection }) => ({
    name,
    evaluate: compileExpression(collection, { language }),
  }));
  return (frame) => {
    let unknown: Unknown | undefined;
    const bound = loops.map(({ name, evaluate }): { name: readonly string[]; items: List } => {
      let collection: Value;
      try {
        collection = evaluate(frame);
      } catch (error) {
        throw error instanceof Failure
          ? new Failure(`\`for_each\`: ${error.message}`, { ...error, type: "ApplicationError" })
          : error;
      }
      if (collection instanceof Unknown) unknown = collection;
      return { name, items: isList(collection) ? collection : [collection] };
    });
    const localsAt = (index: number): Value | undefined =>
      bound.reduce((locals, { name, items }) => bind(locals, name, items[index] ?? null), frame.locals);
    const count = Math.min(...bound.map(({ items }) => items.length));
    return {
      count,
      unknown: count > 0 ? unknown : undefined,
      frameOf: (index) => enterItem(frame, index, localsAt(index)),
    };
  };
}

function bind(locals: Value | undefined, name: readonly string[], item: Value, depth = 0): Value {
  const key = name[depth];
  if (key === undefined) return item;
  if (!isDict(locals)) return dictOf([[key, bind(undefined, name, item, depth + 1)]]);
  return dictOf([...dictEntries(locals), [key, bind(dictGet(locals, key), name, item, depth + 1)]]);
}

/** Every item is tried, even when one fails. Then the step fails as a whole. */
export function withForEach(work: Work, iterations: readonly Iteration[], language: Language): Work {
  const itemsOf = compileItems(iterations, language);
  return (frame) => {
    const { count, unknown, frameOf } = itemsOf(frame);
    const results: Value[] = [];
    const failures: [index: number, error: unknown][] = [];
    const start = (index: number): Awaitable<void> =>
      settle(
        () => work(frameOf(index)),
        (result) => void (results[index] = result),
        (error) => void failures.push([index, error]),
      );
    const all = runPool(count, ITEMS_AT_ONCE, start, () => frame.cancellation.reason !== undefined);
    return andThen(all, () => {
      if (frame.cancellation.reason) throw frame.cancellation.reason;
      if (unknown) return unknown.relabel(unknown.label);
      if (failures.length > 0) throw loopFailure(failures, count);
      return results;
    });
  };
}

export function loopFailure(unsorted: readonly [index: number, error: unknown][], count: number): unknown {
  const failures = unsorted.toSorted(([a], [b]) => a - b);
  const [[firstIndex, first] = []] = failures;
  const bug = failures.find(([, error]) => !(error instanceof Failure));
  if (bug || !(first instanceof Failure)) return bug?.[1];
  const indexes = failures.slice(0, MAX_INDEXES_NAMED).map(([index]) => String(index));
  if (failures.length > indexes.length) indexes.push(`${failures.length - indexes.length} more`);
  const message = `${failures.length} of ${count} items failed, at index ${listWords(indexes, "and")}; item ${firstIndex}: ${first.message}`;
  return new Failure(message, { span: first.span, hint: first.hint, type: "LoopExecutionError" });
}
