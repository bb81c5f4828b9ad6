import { andThen, type Awaitable, settle } from "../../../model/awaitable.ts";
import { SKIPPED } from "../../../model/outcome.ts";
import type { GraphNode } from "../../../model/step.ts";
import { formatDuration } from "../../../source/wording.ts";
import { isNumeric, toDouble } from "../../../value/number.ts";
import { Unknown } from "../../../value/unknown.ts";
import { isList, type List } from "../../../value/value.ts";
import { type Frame, supposing } from "../../frame.ts";
import { StepResults } from "../../step-results.ts";
import { mockFor } from "../call/invoke.ts";
import { runPool } from "../pool.ts";
import type { StepContext } from "../runner.ts";
import { type Block, type Decision, notReached, type Part } from "./block.ts";
import { Boundary, failing } from "./boundary.ts";
import { compileGather, type Harvest } from "./gather.ts";
import type { Stream } from "./walk.ts";

const STREAMS_AT_ONCE = 64;

const NOTHING_GATHERED: Decision = { outcome: SKIPPED, premise: undefined };

interface Spread {
  readonly items: List;
  /** Milliseconds between the starts of two streams. */
  readonly interval: number;
  /** Set when `items` only stands in for the collection. */
  readonly unknown: Unknown | undefined;
}

/** Runs a block once for each item, each time in a stream of its own, at the address `scatter[index]`. */
export function compileScatter(
  opener: GraphNode,
  body: Block,
  closer: GraphNode | undefined,
  context: StepContext,
): Part {
  const scatter = new Boundary(opener, context);
  const gather = closer && compileGather(closer, context);
  const argumentsOf = scatter.compileArguments();
  const { ref } = scatter.step;

  function spreadOf(frame: Frame): Spread {
    const { collection: given = null, interval } = argumentsOf(frame);
    const collection = mockFor(scatter.step, frame) ?? given ?? [];
    return {
      items: isList(collection) ? collection : [collection],
      interval: isNumeric(interval) ? toDouble(interval) * 1000 : 0,
      unknown: collection instanceof Unknown ? collection : undefined,
    };
  }

  function skipRest(outer: Frame, reason: string): Decision {
    body.skip(scatter.enter(outer), reason);
    gather?.skip(outer, reason);
    return NOTHING_GATHERED;
  }

  function runStreams(opened: Frame, { items, interval, unknown }: Spread, { walk }: Stream): Awaitable<Harvest[]> {
    const { run, cancellation } = opened;
    const base = unknown ? supposing(opened, unknown, `the collection of \`${ref}\` has items`) : opened;
    const harvests: Harvest[] = [];
    const startedAt = Date.now();

    function runStream(index: number, address: string): Awaitable<void> {
      const frame = { ...base, address, results: new StepResults(base.results) };
      const stream: Stream = { walk, errors: [] };
      const own = scatter.enter(frame);
      if (index === 0) own.notes?.reasons.push(...(opened.notes?.reasons ?? []));
      else if (interval > 0) own.notes?.reasons.push(`starts after ${formatDuration(index * interval)}`);
      scatter.succeed(own, items[index] ?? null);
      return andThen(body.run(frame, stream), (parents) => {
        if (gather && !cancellation.reason) harvests[index] = gather.reap(frame, parents, stream);
      });
    }

    function start(index: number): Awaitable<void> {
      const address = `${base.address}[${index}]`;
      if (index === 0 || interval === 0) return runStream(index, address);
      const left = Math.max(startedAt + index * interval - Date.now(), 0);
      return settle(
        () => run.effects.wait(`${address}:delay`, left, cancellation.signal),
        () => runStream(index, address),
        (error) => {
          if (!cancellation.reason) throw error;
        },
      );
    }

    const all = runPool(items.length, STREAMS_AT_ONCE, start, () => cancellation.reason !== undefined);
    return andThen(all, () => (unknown ? [{ kind: "unknown", cause: unknown }] : harvests));
  }

  return {
    kind: "scatter",
    ref: closer?.step.ref ?? ref,
    refs: closer ? [closer.step.ref] : [],
    edges: opener.edges,
    decide(outer, parents, stream) {
      const admission = scatter.admit(outer, parents);
      if (admission.verdict !== "run") return skipRest(outer, scatter.refuseUnhandled(admission, stream));
      const { frame } = admission;
      let spread: Spread;
      try {
        spread = spreadOf(frame);
      } catch (error) {
        return skipRest(outer, scatter.refuseUnhandled(failing(frame, error), stream));
      }
      if (spread.items.length === 0) {
        scatter.succeed({ ...frame, results: new StepResults() }, []);
        body.skip(frame, `the collection of \`${ref}\` is empty`);
      }
      return andThen(runStreams(frame, spread, stream), (harvests) => {
        const { reason } = outer.cancellation;
        if (reason) gather?.skip(outer, notReached(reason));
        if (reason || !gather) return NOTHING_GATHERED;
        const { premise } = frame;
        return { outcome: gather.close({ ...outer, premise }, harvests, stream), premise };
      });
    },
    skip(outer, reason) {
      scatter.skip(outer, reason);
      skipRest(outer, reason);
    },
  };
}
