import { andThen, type Awaitable, settle, visitUntil } from "../../model/awaitable.ts";
import { DONE, type Outcome, SKIPPED } from "../../model/outcome.ts";
import { type CallStep, type SeriesStep, stepsIn } from "../../model/step.ts";
import { tryOrFailure } from "../../source/errors.ts";
import { dictGet, isDict } from "../../value/dict.ts";
import { Unknown } from "../../value/unknown.ts";
import { compileExpression } from "../expression/compile.ts";
import { enter, type Frame, supposing } from "../frame.ts";
import { concludeSkipped, concludeThrown } from "./conclude.ts";
import { compileGuard, GO_ON, type Progress, type Verdict } from "./guard.ts";
import type { Runner, StepContext } from "./runner.ts";

type Member = CallStep | SeriesStep;

/** Runs one member, and gives its verdict on whether those after it may run. */
type Turn = (outer: Frame, progress: Progress) => Awaitable<Verdict>;

/** The outermost series. The run is skipped when its guard does not hold. */
export function compileSeries(series: SeriesStep, context: StepContext): Runner {
  const run = compileGroup(series, context);
  return (frame) => {
    const progress: Progress = { errors: [], entered: [] };
    return andThen(run(frame, progress), (wasEntered): Outcome => {
      const error = progress.errors.pop();
      frame.run.deferredErrors.push(...progress.errors);
      if (error) return { status: "failed", error };
      return wasEntered ? DONE : SKIPPED;
    });
  };
}

/** Refs are unique in the whole tree, so each is an address by itself, and `outer` lends only its premise. */
function enterMember(outer: Frame, member: Member): Frame {
  return enter(outer, member.ref, member.parameters);
}

function compileGroup(
  series: SeriesStep,
  context: StepContext,
): (outer: Frame, progress: Progress) => Awaitable<boolean> {
  const judge = compileGuard(series, context);
  const turns = series.members.map((member) => ({ member, turn: compileTurn(member, context) }));

  function walk(entered: Frame, progress: Progress): Awaitable<void> {
    // A series that is entered after a failure runs as usual, up to a failure of its own.
    const errorsBefore = progress.errors.length;
    let frame = entered;
    let stopped: string | undefined;
    return visitUntil(turns, ({ member, turn }) => {
      const [cancelled, error] = [frame.cancellation.reason, progress.errors[errorsBefore]];
      const failed = error && !outlivesFailure(member) ? `\`${error.ref}\` failed` : undefined;
      const obstacle = cancelled ? `cancelled: ${cancelled.message}` : (stopped ?? failed);
      if (obstacle) return void skip(member, frame, obstacle);
      return andThen(turn(frame, progress), (verdict): undefined => {
        if (verdict.holds === false) stopped = `the condition \`${member.ref}\` is false`;
        frame = behind(frame, verdict);
      });
    });
  }

  function follow(verdict: Verdict, outer: Frame, progress: Progress): Awaitable<boolean> {
    const { holds, grounds } = verdict;
    if (holds === false) {
      skip(series, outer, `the guard of ${series.label} is false: ${grounds}`);
      return false;
    }
    const depth = progress.entered.length;
    if (grounds)
      progress.entered.push(holds === true ? `the guard of ${series.label} is true: ${grounds}` : `in ${series.label}`);
    return andThen(walk(behind(outer, verdict), progress), () => {
      progress.entered.splice(depth);
      return true;
    });
  }

  return (outer, progress) => {
    const own = enterMember(outer, series);
    return settle(
      () => judge(own, progress),
      (verdict) => follow(verdict, outer, progress),
      (error) => {
        note(concludeThrown(series, own, error, "ExecutionError"), own, progress);
        skip(series, outer, `the guard of ${series.label} failed`);
        return true;
      },
    );
  };
}

function compileTurn(member: Member, context: StepContext): Turn {
  if (member.kind === "call") return compileCall(member, context);
  const run = compileGroup(member, context);
  return (outer, progress) => andThen(run(outer, progress), () => GO_ON);
}

function compileCall(step: CallStep, context: StepContext): Turn {
  const [judge, run] = [compileGuard(step, context), context.compile(step)];

  const isOptional = compileOptional(step, context);

  function end(outcome: Outcome, frame: Frame, progress: Progress): Verdict {
    if (!isOptional(frame)) note(outcome, frame, progress);
    else if (outcome.status === "failed") frame.run.options.warn?.(outcome.error, "the run goes on");
    return GO_ON;
  }

  function follow(verdict: Verdict, entered: Frame, progress: Progress): Awaitable<Verdict> {
    const { holds, grounds } = verdict;
    if (grounds && !(holds instanceof Unknown)) entered.notes?.reasons.push(`its guard is ${holds}: ${grounds}`);
    if (!step.onFalse) {
      const frame = behind(entered, verdict);
      const ending = holds === false ? concludeSkipped(step, frame, undefined) : run(frame);
      return andThen(ending, (outcome) => end(outcome, frame, progress));
    }
    return andThen(run({ ...entered, locals: holds }), (outcome) => {
      if (outcome.status !== "succeeded") return end(outcome, entered, progress);
      return step.onFalse === "stop" ? (mockedVerdict(step, entered) ?? verdict) : GO_ON;
    });
  }

  return (outer, progress) => {
    const entered = enterMember(outer, step);
    entered.notes?.reasons.push(...progress.entered.splice(0));
    return settle(
      () => judge(entered, progress),
      (verdict) => follow(verdict, entered, progress),
      (error) => end(concludeThrown(step, entered, error, "ExecutionError"), entered, progress),
    );
  };
}

/** A fault in the expression itself has failed the step, and is not forgiven. */
function compileOptional({ isOptional }: CallStep, { language }: StepContext): (frame: Frame) => boolean {
  if (typeof isOptional !== "object") return () => isOptional === true;
  const evaluate = compileExpression(isOptional, { language });
  return (frame) => tryOrFailure(() => evaluate(frame)) === true;
}

/** A condition's mock decides in place of its guard. */
function mockedVerdict({ ref }: CallStep, { run, address }: Frame): Verdict | undefined {
  const mock = run.effects.mock?.(ref, address);
  const result = isDict(mock) ? dictGet(mock, "result") : undefined;
  return result === undefined ? undefined : { holds: run.language.isTruthy(result), grounds: "" };
}

const outlivesFailure = ({ guard = [] }: Member): boolean => guard.includes("failure") || guard.includes("always");

function note(outcome: Outcome, { premise }: Frame, progress: Progress): void {
  if (outcome.status === "succeeded") progress.doubt ??= outcome.doubt;
  if (outcome.status !== "failed") return;
  // A step that may not even be reached fails nothing.
  if (premise) progress.doubt ??= premise.cause;
  else progress.errors.push(outcome.error);
}

function skip(member: Member, outer: Frame, reason: string): void {
  for (const step of stepsIn(member)) if (step.kind === "call") concludeSkipped(step, enter(outer, step.ref), reason);
}

/** The frame of what a verdict lets through. */
function behind(frame: Frame, { holds, grounds }: Verdict): Frame {
  if (!(holds instanceof Unknown)) return frame;
  const { premise, run } = frame;
  const condition = run.effects.masker.text(premise ? `${premise.condition} and ${grounds}` : grounds);
  return supposing(frame, holds, condition);
}
