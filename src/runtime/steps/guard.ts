import { andThen, type Awaitable, settle, visitUntil } from "../../model/awaitable.ts";
import type { Expression } from "../../model/expression.ts";
import type { StepError } from "../../model/outcome.ts";
import type { CallStep, GuardTest, SeriesStep } from "../../model/step.ts";
import { Unknown } from "../../value/unknown.ts";
import { compileExpression } from "../expression/compile.ts";
import { explain, outline } from "../expression/explain.ts";
import { strictContext } from "../expression/surroundings.ts";
import type { Frame } from "../frame.ts";
import { decideOnce } from "./decisions.ts";
import { patiently } from "./patiently.ts";
import type { StepContext } from "./runner.ts";

/** How a run of a series has gone so far. */
export interface Progress {
  readonly errors: StepError[];
  /** In a dry run: an unknown on which it might have failed by now. */
  doubt?: Unknown | undefined;
  /** For the trace: the series that have been entered since the last step, and why. */
  readonly entered: string[];
}

export interface Verdict {
  readonly holds: boolean | Unknown;
  /** For the trace: what decided it or, when it is unknown, what would. Empty when there is no guard. */
  readonly grounds: string;
}

export const GO_ON: Verdict = { holds: true, grounds: "" };

/** Throws, or rejects with, a `Failure` when an expression cannot be evaluated. */
export type Judge = (frame: Frame, progress: Progress) => Awaitable<Verdict>;

/** Tries the tests in order, up to the first that does not hold. */
export function compileGuard(step: CallStep | SeriesStep, context: StepContext): Judge {
  const judges = (step.guard ?? []).map((test) =>
    typeof test === "string" ? judgeOfRun(test) : judgeOfExpression(test, step, context),
  );
  const [only, second] = judges;
  if (!only) return () => GO_ON;
  const judgeAll: Judge = (frame, progress) => {
    const passed: Verdict[] = [];
    const decisive = visitUntil(judges, (judge) =>
      settle(
        () => judge(frame, progress),
        (verdict) => (verdict.holds === false ? verdict : void passed.push(verdict)),
        (error) => {
          // Behind an unknown, this test may never be reached.
          if (passed.some(isOpen)) return combined(passed);
          throw error;
        },
      ),
    );
    return andThen(decisive, (verdict) => verdict ?? combined(passed));
  };
  const judge = second ? judgeAll : only;
  const judgeAloud: Judge = (frame, progress) => {
    const { hearGuard } = frame.run.options;
    if (!hearGuard) return judge(frame, progress);
    return andThen(judge(frame, progress), (verdict) => {
      if (typeof verdict.holds === "boolean") hearGuard(step, verdict.holds, frame.premise);
      return verdict;
    });
  };
  return step.guard?.some((test) => typeof test !== "string") ? keepingVerdict(judgeAloud) : judgeAloud;
}

/** A verdict from after a failure is not kept, as a resumed run may get there without one. */
function keepingVerdict(judge: Judge): Judge {
  return (frame, progress) => {
    if (!frame.run.effects.isJournalled || progress.errors.length > 0) return judge(frame, progress);
    let present: Verdict | undefined;
    const first = decideOnce("guard", frame, () =>
      andThen(judge(frame, progress), (verdict) => (present = verdict).holds),
    );
    return andThen(first, (holds) =>
      present?.holds === holds ? present : { holds: holds === true, grounds: "so it was before the run was resumed" },
    );
  };
}

/** The verdict of tests of which none is false. */
function combined(verdicts: readonly Verdict[]): Verdict {
  if (verdicts.length <= 1) return verdicts[0] ?? GO_ON;
  const open = verdicts.filter(isOpen);
  const telling = open.length > 0 ? open : verdicts;
  return { holds: open[0]?.holds ?? true, grounds: telling.map(({ grounds }) => grounds).join(", and ") };
}

const isOpen = ({ holds }: Verdict): boolean => holds instanceof Unknown;

function judgeOfRun(when: Exclude<GuardTest, Expression>): Judge {
  return (_frame, { errors, doubt }) => {
    if (when === "always") return { holds: true, grounds: "it runs always" };
    if (errors.length > 0) return { holds: when === "failure", grounds: "the run has failed" };
    if (when === "failure" && doubt) return { holds: doubt, grounds: "the run has failed by then" };
    return { holds: when === "success", grounds: "the run has not failed" };
  };
}

function judgeOfExpression(test: Expression, step: CallStep | SeriesStep, { language, hidden }: StepContext): Judge {
  const context = strictContext(language);
  const evaluate = patiently(compileExpression(test, context), step);
  return (frame) => {
    // The explanation must not evaluate, or show, what the test itself passed by.
    if (frame.notes) frame.notes.reads = new Set();
    return andThen(evaluate(frame), (value): Verdict => {
      if (value instanceof Unknown) return { holds: value, grounds: outline(test, frame, context) };
      return { holds: language.isTruthy(value), grounds: frame.notes ? explain(test, frame, context, hidden) : "" };
    });
  };
}
