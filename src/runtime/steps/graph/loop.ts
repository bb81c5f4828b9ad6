import { andThen, type Awaitable } from "../../../model/awaitable.ts";
import { entryOf } from "../../../model/expression.ts";
import { SKIPPED } from "../../../model/outcome.ts";
import type { GraphNode } from "../../../model/step.ts";
import { Failure } from "../../../source/errors.ts";
import { dictGet, isDict } from "../../../value/dict.ts";
import { Unknown } from "../../../value/unknown.ts";
import { explain, outline } from "../../expression/explain.ts";
import type { Frame } from "../../frame.ts";
import { mockFor } from "../call/invoke.ts";
import { runPool } from "../pool.ts";
import type { StepContext } from "../runner.ts";
import { type Block, type Decision, notReached, type Part } from "./block.ts";
import { Boundary, failing } from "./boundary.ts";
import type { Fate } from "./edges.ts";
import type { Stream } from "./walk.ts";

/** How a pass ended. Unless the loop goes round again, that is how the loop ended. */
interface PassEnd extends Decision {
  readonly again?: boolean;
}

const LOOP_SKIPPED: PassEnd = { outcome: SKIPPED, premise: undefined };
const STOP = { continue: false };

/** Runs a block until its end says to stop, each pass at the address `start~index`. All passes share their entries. */
export function compileLoop(opener: GraphNode, body: Block, closer: GraphNode, context: StepContext): Part {
  const { language, hidden } = context;
  const start = new Boundary(opener, context);
  const end = new Boundary(closer, context);
  const argumentsOf = end.compileArguments();
  const written = entryOf(end.step.args, "condition") ?? end.step.args;

  function passFrame(outer: Frame, index: number): Frame {
    const frame = start.enter(outer);
    return { ...frame, address: `${frame.address}~${index}` };
  }

  function skipRest(pass: Frame, reason: string): PassEnd {
    body.skip(pass, reason);
    end.skip(pass, reason);
    pass.results.set(end.step.ref, language.entryOf?.({ status: "succeeded", result: STOP }) ?? null, pass.premise);
    return LOOP_SKIPPED;
  }

  function runPass(entered: Frame, index: number, parents: readonly Fate[], stream: Stream): Awaitable<PassEnd> {
    const admission = start.admit(entered, parents);
    if (admission.verdict !== "run") return skipRest(entered, start.refuseUnhandled(admission, stream));
    const pass = { ...entered, premise: admission.frame.premise };
    start.succeed(admission.frame, { iteration: index });
    return andThen(body.run(pass, stream), (exits) => {
      const { reason } = pass.cancellation;
      if (!reason) return endPass(pass, index, exits);
      end.skip(pass, notReached(reason));
      return LOOP_SKIPPED;
    });
  }

  function endPass(pass: Frame, index: number, exits: readonly Fate[]): PassEnd {
    const admission = end.admit(pass, exits);
    const { frame } = admission;
    const { premise } = frame;
    if (admission.verdict === "fail") return { outcome: end.refuse(admission), premise };
    if (admission.verdict === "skip") {
      frame.notes?.reasons.push("so the loop breaks");
      return { outcome: end.succeed(frame, STOP), premise };
    }
    try {
      const again = goesRound(frame, index);
      // Where the end may not be reached the loop may break, and that too leaves the number of passes open.
      const mayBreak = premise !== pass.premise && premise?.expected === false;
      if (again instanceof Unknown) return leaveOpen(pass, frame, again);
      if (mayBreak) return again ? leaveOpen(pass, frame, premise.cause) : stop(pass, frame);
      return { outcome: end.succeed(frame, { continue: again }), premise, again };
    } catch (error) {
      return { outcome: end.refuse(failing(frame, error)), premise };
    }
  }

  function goesRound(frame: Frame, index: number): boolean | Unknown {
    const { condition: given = null, max_iterations: limit } = argumentsOf(frame);
    const mock = mockFor(end.step, frame);
    const condition = isDict(mock) ? (dictGet(mock, "continue") ?? null) : given;
    if (condition instanceof Unknown) {
      frame.notes?.reasons.push(`goes round again while ${outline(written, frame, context)}`);
      return condition;
    }
    const holds = language.isTruthy(condition);
    if (mock === undefined)
      frame.notes?.reasons.push(`condition is ${holds}: ${explain(written, frame, context, hidden)}`);
    if (!holds) return false;
    if (limit instanceof Unknown) return limit;
    if (index + 1 < Number(limit)) return true;
    throw new Failure(`the condition still holds after \`max_iterations\` (${limit}) passes`, {
      span: written.span,
      hint: "raise `max_iterations`, or add an error edge to go on regardless",
    });
  }

  /** Break or not, the loop ends, so what follows is as sure as the pass was. */
  function stop({ premise }: Frame, frame: Frame): PassEnd {
    return { outcome: end.succeed({ ...frame, premise }, STOP), premise };
  }

  /** In a dry run: more passes may follow, so what this one left behind is not the last word. */
  function leaveOpen(pass: Frame, frame: Frame, cause: Unknown): PassEnd {
    for (const ref of [start.step.ref, ...body.refs]) pass.results.set(ref, cause.relabel(ref));
    const outcome = end.succeed(frame, { continue: cause.relabel(cause.label) }, { doubt: cause });
    pass.results.set(end.step.ref, language.entryOf?.({ status: "succeeded", result: STOP }) ?? null, pass.premise);
    return { outcome, premise: pass.premise };
  }

  return {
    kind: "loop",
    ref: end.step.ref,
    refs: [start.step.ref, ...body.refs, end.step.ref],
    edges: opener.edges,
    decide(outer, parents, stream) {
      let last: PassEnd = { ...LOOP_SKIPPED, premise: outer.premise, again: true };
      const next = (index: number): Awaitable<void> => {
        const frame = { ...passFrame(outer, index), premise: last.premise };
        // The edges into the loop were tested before its first pass.
        const ended = runPass(frame, index, index === 0 ? parents : parents.map(() => LIVE), stream);
        return andThen(ended, (passEnd) => void (last = passEnd));
      };
      const isOver = (): boolean => !last.again || outer.cancellation.reason !== undefined;
      return andThen(runPool(Infinity, 1, next, isOver), () => last);
    },
    skip(outer, reason) {
      const pass = passFrame(outer, 0);
      start.skip(pass, reason);
      skipRest(pass, reason);
    },
  };
}

const LIVE: Fate = { success: "live", error: "live", status: "succeeded" };
