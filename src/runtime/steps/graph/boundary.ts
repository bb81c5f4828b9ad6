import type { ActionDefinition, Arguments } from "../../../model/action.ts";
import { constantOf } from "../../../model/expression.ts";
import type { Outcome } from "../../../model/outcome.ts";
import type { CallStep, GraphNode } from "../../../model/step.ts";
import type { Value } from "../../../value/value.ts";
import { enter, type Frame } from "../../frame.ts";
import { compileArguments, compileDefaults } from "../call/arguments.ts";
import { actionOf } from "../call/invoke.ts";
import { conclude, concludeSkipped } from "../conclude.ts";
import type { StepContext } from "../runner.ts";
import type { Fate } from "./edges.ts";
import { type Admission, compileGate, concludeRefused, type Gate } from "./node.ts";
import { leaveUnhandled, type Stream } from "./walk.ts";

/** A step that opens or closes a scope. Its scope runs it, so retries, waits and loops of its own do not apply. */
export class Boundary {
  readonly step: CallStep;
  readonly action: ActionDefinition;
  readonly #gate: Gate;
  readonly #context: StepContext;

  constructor(node: GraphNode, context: StepContext) {
    if (node.step.kind !== "call") throw new TypeError("only a call can bound a scope");
    this.step = node.step;
    this.action = actionOf(node.step, context);
    this.#gate = compileGate(node, context);
    this.#context = context;
  }

  /** Evaluates the arguments that `wanted` picks, with defaults filled in. */
  compileArguments(wanted: (name: Value | undefined) => boolean = () => true): (frame: Frame) => Arguments {
    const { step, action } = this;
    const args = { ...step.args, entries: step.args.entries.filter(({ key }) => wanted(constantOf(key))) };
    const params = Object.fromEntries(Object.entries(action.params).filter(([name]) => wanted(name)));
    const given = compileArguments({ ...step, args }, action, this.#context);
    const withDefaults = compileDefaults({ ...action, params });
    return (frame) => withDefaults(given(frame));
  }

  enter(outer: Frame): Frame {
    return enter(outer, this.step.ref);
  }

  admit(outer: Frame, parents: readonly Fate[]): Admission {
    return this.#gate(this.enter(outer), parents);
  }

  succeed(frame: Frame, value: Value, details?: Partial<Outcome & { status: "succeeded" }>): Outcome {
    const result = frame.run.resultOf(value);
    return conclude(this.step, frame, { status: "succeeded", result, ...details }, this.action);
  }

  refuse(admission: Admission): Outcome {
    return concludeRefused(this.step, admission, this.action);
  }

  /** The same, for a step whose error edges handle nothing. Gives the reason to skip what hangs on it. */
  refuseUnhandled(admission: Admission, stream: Stream): string {
    const outcome = this.refuse(admission);
    if (outcome.status !== "failed") return `\`${this.step.ref}\` was skipped`;
    if (!admission.frame.premise) leaveUnhandled(outcome.error, stream, admission.frame);
    return `\`${this.step.ref}\` failed`;
  }

  skip(outer: Frame, reason: string): Outcome {
    return concludeSkipped(this.step, this.enter(outer), reason);
  }
}

export const failing = (frame: Frame, error: unknown): Admission => ({
  verdict: "fail",
  frame,
  error,
  type: "ApplicationError",
});
