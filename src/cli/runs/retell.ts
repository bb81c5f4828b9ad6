import type { ActionDefinition, Arguments } from "../../model/action.ts";
import type { Outcome } from "../../model/outcome.ts";
import type { Invocation, Step } from "../../model/step.ts";
import type { BranchDecided, StepDecided, StepRetrying, StepStarted } from "../../runtime/events.ts";
import type { Span } from "../../source/source.ts";
import type { StoredFiles } from "../../store/runs/bundle.ts";
import type { Told, ToldAction, ToldOutcome } from "../../store/runs/journal.ts";
import { restoredError } from "../../store/runs/outcome.ts";
import { type Packed, unpack } from "../../store/runs/packing.ts";

export type StepEvent = StepStarted | StepRetrying | BranchDecided | StepDecided;

/**
 * A journal's entry as the event that it was, for the printers of a live run. Its step and action are only outlines,
 * so a run can be shown whatever has become of its workflow, its integrations and this program.
 */
export function retell(told: Told, files: StoredFiles): StepEvent {
  const { address } = told;
  const { kind, ref, isPart } = told.step;
  const span = files.span(told.step.span);
  const invocation = invocationOf("action" in told ? told.action?.name : undefined, span);
  const step: Step =
    kind === "call" ? { kind, ref, span, isPart, ...invocation } : { kind: "sequence", ref, span, steps: [] };
  switch (told.type) {
    case "step-started":
      return { type: told.type, step, address, action: actionOf(told.action), args: argumentsOf(told.args) };
    case "step-retrying":
      return { type: told.type, step, address, error: restoredError(told.error, files), pause: told.pause };
    case "branch-decided": {
      const { type, negated, hasElse, taken } = told;
      const branch = { ref, span, test: invocation, negated, steps: [], otherwise: hasElse ? [step] : [] };
      return {
        type,
        step: { kind: "branch", ...branch },
        address,
        args: argumentsOf(told.args),
        taken,
        premise: undefined,
      };
    }
    case "step-decided":
      return {
        ...told,
        step,
        outcome: outcomeOf(told.outcome, files),
        action: told.action && actionOf(told.action),
        calls: told.calls.map(argumentsOf),
        mocked: false,
        reachedOut: false,
        premise: undefined,
      };
  }
}

function invocationOf(action: string | undefined, span: Span): Invocation {
  return { action: { text: action ?? "", span }, args: { kind: "dict", entries: [], span }, argsSpan: span };
}

const actionOf = (told: ToldAction): ActionDefinition => ({ ...told, help: "", params: {} }) as ActionDefinition;

const argumentsOf = (packed: Packed): Arguments => unpack(packed) as Arguments;

function outcomeOf(told: ToldOutcome, files: StoredFiles): Outcome {
  if (told.status === "succeeded") return { status: told.status, result: unpack(told.result) };
  return told.status === "failed" ? { status: told.status, error: restoredError(told.error, files) } : told;
}
