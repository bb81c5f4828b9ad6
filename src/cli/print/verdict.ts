import type { StepDecided } from "../../runtime/events.ts";

export type Verdict = "ran" | "would" | "maybe" | "mocked" | "skipped" | "failed";

/** One word for what became of a step. */
export function verdictOf({ outcome, premise, mocked, reachedOut }: StepDecided, isDry: boolean): Verdict {
  if (outcome.status === "skipped") return "skipped";
  if (premise) return "maybe";
  if (outcome.status === "failed") return "failed";
  if (mocked) return "mocked";
  return isDry && reachedOut ? "would" : "ran";
}

/** In a dry run, a step that may not be reached, or whose effect was held back, has no known status. */
export function statusOf({ outcome, premise }: StepDecided): "succeeded" | "failed" | "skipped" | "unknown" {
  if (outcome.status === "skipped") return "skipped";
  return premise || (outcome.status === "succeeded" && outcome.doubt) ? "unknown" : outcome.status;
}
