import type { RunOutcome } from "../../model/outcome.ts";
import type { RunEvent, StepDecided } from "../../runtime/events.ts";
import { writeJson } from "../../value/json-write.ts";
import type { PlainDict } from "../../value/value.ts";
import { placedErrorText } from "./failure.ts";
import { statusOf } from "./verdict.ts";

export function stepRecord(event: StepDecided): PlainDict {
  const { step, outcome } = event;
  return {
    ref: step.ref,
    status: statusOf(event),
    result: outcome.status === "succeeded" ? outcome.result : null,
    error: outcome.status === "failed" ? outcome.error.message : null,
  };
}

export function outcomeRecord({ status, result, errors }: RunOutcome): PlainDict {
  return { status, result, error: errors.length > 0 ? errors.map(placedErrorText).join("\n") : null };
}

/** Gathers one run into the record that `--json` prints. */
export class RunRecord {
  /** By address less the passes of loops, so that a later pass replaces an earlier one. */
  readonly #steps = new Map<string, PlainDict>();
  #names: PlainDict = {};

  hear(event: RunEvent, runId: string): void {
    if (event.type === "run-started") this.#names = { run_id: runId, workflow: event.workflow.id };
    else if (event.type === "step-decided" && event.step.kind === "call" && !event.step.isPart)
      this.#steps.set(event.address.replaceAll(/~\d+\//g, "/"), stepRecord(event));
  }

  get steps(): PlainDict[] {
    return [...this.#steps.values()];
  }

  text(outcome: RunOutcome): string {
    return writeJson({ ...this.#names, ...outcomeRecord(outcome), steps: this.steps });
  }
}
