import { DONE, type Outcome, SKIPPED } from "../../model/outcome.ts";
import { type CallStep, type SeriesStep, stepsIn } from "../../model/step.ts";
import { dictGet, isDict } from "../../value/dict.ts";
import { Unknown } from "../../value/unknown.ts";
import { enter, type Frame } from "../frame.ts";
import { concludeSkipped, concludeThrown } from "./conclude.ts";
import { assuming } from "./graph-node.ts";
import { compileGuard, type Progress, type Verdict } from "./guard.ts";
import type { Runner, StepContext } from "./runner.ts";

type Member = CallStep | SeriesStep;

/** Runs one member, and gives its verdict on whether those after it may run. */
type Turn = (outer: Frame, progress: Progress) => Promise<Verdict>;

const GO_ON: Verdict = { holds: true, grounds: "" };

/** The outermost series. The run is skipped when its guard does not hold. */
export function compileSeries(series: SeriesStep, context: StepContext): Runner {
  const run = compileGroup(series, context);
  return async (frame) => {
    const progress: Progress = { errors: [], entered: [] };
    const wasEntered = await run(frame, progress);
    const error = progress.errors.pop();
    frame.run.deferredErrors.push(...progress.errors);
    if (error) return { status: "failed", error };
    return wasEntered ? DONE : SKIPPED;
  };
}

/** Refs are unique in the whole tree, so each is an address by itself, and `outer` lends only its premise. */
function enterMember(outer: Frame, member: Member): Frame {
  return { ...enter(outer, member.ref), parameters: member.parameters };
}

function compileGroup(
  series: SeriesStep,
  context: StepContext,
): (outer: Frame, progress: Progress) => Promise<boolean> {
  const judge = compileGuard(series, context);
  const turns = series.members.map((member) => ({ member, turn: compileTurn(member, context) }));

  async function walk(entered: Frame, progress: Progress): Promise<void> {
    // A series that is entered after a failure runs as usual, up to a failure of its own.
    const errorsBefore = progress.errors.length;
    let frame = entered;
    let stopped: string | undefined;
    for (const { member, turn } of turns) {
      const [cancelled, error] = [frame.cancellation.reason, progress.errors[errorsBefore]];
      const failed = error && !outlivesFailure(member) ? `\`${error.ref}\` failed` : undefined;
      const obstacle = cancelled ? `cancelled: ${cancelled.message}` : (stopped ?? failed);
      if (obstacle) {
        skip(member, frame, obstacle);
        continue;
      }
      const verdict = await turn(frame, progress);
      if (verdict.holds === false) stopped = `the condition \`${member.ref}\` is false`;
      frame = supposing(frame, verdict);
    }
  }

  return async (outer, progress) => {
    const own = enterMember(outer, series);
    let verdict: Verdict;
    try {
      verdict = await judge(own, progress);
    } catch (error) {
      note(concludeThrown(series, own, error, "ExecutionError"), own, progress);
      skip(series, outer, `the guard of ${series.label} failed`);
      return true;
    }
    const { holds, grounds } = verdict;
    if (holds === false) {
      skip(series, outer, `the guard of ${series.label} is false: ${grounds}`);
      return false;
    }
    const depth = progress.entered.length;
    if (grounds)
      progress.entered.push(holds === true ? `the guard of ${series.label} is true: ${grounds}` : `in ${series.label}`);
    await walk(supposing(outer, verdict), progress);
    progress.entered.splice(depth);
    return true;
  };
}

function compileTurn(member: Member, context: StepContext): Turn {
  if (member.kind === "call") return compileCall(member, context);
  const run = compileGroup(member, context);
  return (outer, progress) => run(outer, progress).then(() => GO_ON);
}

function compileCall(step: CallStep, context: StepContext): Turn {
  const [judge, run] = [compileGuard(step, context), context.compile(step)];
  return async (outer, progress) => {
    const entered = enterMember(outer, step);
    entered.notes?.reasons.push(...progress.entered.splice(0));
    const end = (outcome: Outcome, frame: Frame): Verdict => {
      if (!step.isOptional) note(outcome, frame, progress);
      else if (outcome.status === "failed") frame.run.options.warn?.(outcome.error, "the run goes on");
      return GO_ON;
    };
    let verdict: Verdict;
    try {
      verdict = await judge(entered, progress);
    } catch (error) {
      return end(concludeThrown(step, entered, error, "ExecutionError"), entered);
    }
    const { holds, grounds } = verdict;
    if (grounds && !(holds instanceof Unknown)) entered.notes?.reasons.push(`its guard is ${holds}: ${grounds}`);
    if (!step.onFalse) {
      const frame = supposing(entered, verdict);
      return end(holds === false ? concludeSkipped(step, frame, undefined) : await run(frame), frame);
    }
    const outcome = await run({ ...entered, locals: holds });
    if (outcome.status !== "succeeded") return end(outcome, entered);
    return step.onFalse === "stop" ? (mockedVerdict(step, entered) ?? verdict) : GO_ON;
  };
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

function supposing(frame: Frame, { holds, grounds }: Verdict): Frame {
  if (!(holds instanceof Unknown)) return frame;
  const { premise, run } = frame;
  const condition = run.effects.masker.text(premise ? `${premise.condition} and ${grounds}` : grounds);
  return assuming(frame, { cause: holds, condition, expected: false, implies: premise ? [premise] : [] });
}
