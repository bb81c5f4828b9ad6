import type { ActionDefinition, Arguments } from "../../model/action.ts";
import type { StepDecided } from "../../runtime/events.ts";
import { formatDuration, plural, shorten } from "../../source/wording.ts";
import { Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { showArguments, showHeadline, showValue } from "./call.ts";
import { indented } from "./table.ts";

const MOST_PURE_CALLS = 3;
const LONGEST_RESULT = 300;

/** A trace's lines for what a step did: its calls, then its result or error. */
export function describeWork(event: StepDecided, isDry: boolean): string[] {
  const { action, calls, outcome, milliseconds, premise, mocked } = event;
  if (outcome.status === "skipped") return [];
  // Such an action only moves its arguments about, so its result shows them.
  const isEcho = action?.kind === "pure" && action.takesUnknowns && outcome.status === "succeeded" && !mocked;
  const lines = action ? describeCalls(action, isEcho ? [] : calls) : [];
  if (outcome.status === "failed") return [...lines, `${premise ? "would fail: " : ""}${outcome.error.message}`];

  const ending: string[] = [];
  if (isWorthShowing(outcome.result, action)) ending.push(`-> ${shorten(showValue(outcome.result), LONGEST_RESULT)}`);
  if (!isDry) ending.push(`(${formatDuration(milliseconds)})`);
  if (lines.length === 1) return [[...lines, ...ending].join(" ")];
  return ending.length > 0 ? [...lines, ending.join(" ")] : lines;
}

function describeCalls(action: ActionDefinition, calls: readonly Arguments[]): string[] {
  if (calls.length === 0) return [action.name];
  const shown = action.kind === "pure" ? calls.slice(0, MOST_PURE_CALLS) : calls;
  const lines = shown.flatMap((args) => [showHeadline(action, args), ...indented(showArguments(action, args))]);
  return shown.length < calls.length ? [...lines, `and ${plural(calls.length - shown.length, "more item")}`] : lines;
}

/** An effect that was held back has no result, and most that give null have none to give. */
function isWorthShowing(result: Value, action: ActionDefinition | undefined): boolean {
  if (result instanceof Unknown) return action?.kind !== "effect";
  return result !== null || action?.kind === "pure";
}
