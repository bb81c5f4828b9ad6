import type { ActionDefinition, Arguments } from "../../model/action.ts";
import type { Outcome } from "../../model/outcome.ts";
import type { RunEvent, StepDecided } from "../../runtime/events.ts";
import type { Value } from "../../value/value.ts";
import { storedSpan } from "./bundle.ts";
import { AS_ANSWERED, type Told, type ToldAction, type ToldOutcome } from "./journal.ts";
import { storedError } from "./outcome.ts";
import { pack, type Packed } from "./packing.ts";

const PURE_CALLS_KEPT = 3;

/** An effect's value, which is in the journal already. */
export interface Answered {
  readonly address: string;
  readonly value: Value;
}

/** What the journal keeps of an event, if anything. */
export function toldOf(event: RunEvent, answered: Answered | undefined): Told | undefined {
  if (!("step" in event) || (event.type === "step-started" && event.action.kind === "pure")) return undefined;
  const { address } = event;
  const isPart = event.step.kind === "call" ? event.step.isPart : undefined;
  const step = { kind: event.step.kind, ref: event.step.ref, span: storedSpan(event.step.span), isPart };
  const time = Date.now();
  switch (event.type) {
    case "step-started":
      return { type: event.type, address, step, time, action: toldAction(event.action), args: pack(event.args) };
    case "step-retrying":
      return { type: event.type, address, step, time, error: storedError(event.error), pause: event.pause };
    case "branch-decided": {
      const branch = { negated: event.step.negated, hasElse: event.step.otherwise.length > 0 };
      return { type: event.type, address, step, time, args: pack(event.args), taken: event.taken === true, ...branch };
    }
    case "step-decided":
      return {
        type: event.type,
        address,
        step,
        time,
        outcome: toldOutcome(event.outcome, answered?.address === address ? answered.value : undefined),
        action: event.action && toldAction(event.action),
        calls: toldCalls(event),
        reasons: event.reasons,
        milliseconds: Math.round(event.milliseconds * 1000) / 1000,
      };
  }
}

function toldAction(action: ActionDefinition): ToldAction {
  const { name, kind, headline } = action;
  const effect = action.kind === "effect" ? action.effect : undefined;
  return { name, kind, headline, effect, takesUnknowns: action.kind === "pure" ? action.takesUnknowns : undefined };
}

function toldOutcome(outcome: Outcome, answer: Value | undefined): ToldOutcome {
  if (outcome.status === "succeeded")
    return { status: outcome.status, result: answer && outcome.result === answer ? AS_ANSWERED : pack(outcome.result) };
  return outcome.status === "failed" ? { status: outcome.status, error: storedError(outcome.error) } : outcome;
}

/** The arguments that a trace would not show take no room. */
function toldCalls({ action, calls, outcome }: StepDecided): Packed[] {
  if (action?.kind !== "pure") return calls.map((args) => pack(args));
  if (action.takesUnknowns && outcome.status === "succeeded") return [];
  return calls.map((args: Arguments, index) => (index < PURE_CALLS_KEPT ? pack(args) : {}));
}
