import type { Outcome } from "../../../model/outcome.ts";
import type { Premise } from "../../premise.ts";

/** An edge is live or dead. In a dry run it may also be possible: live if its premise holds. */
export type EdgeState = "live" | "dead" | Premise;

/** What a decided step makes of the edges that leave it. */
export interface Fate {
  readonly success: EdgeState;
  readonly error: EdgeState;
  readonly status: Outcome["status"];
}

const FATES = {
  succeeded: { success: "live", error: "dead", status: "succeeded" },
  failed: { success: "dead", error: "live", status: "failed" },
  skipped: { success: "dead", error: "dead", status: "skipped" },
} as const satisfies Record<Outcome["status"], Fate>;

export function fateOf(ref: string, outcome: Outcome, premise: Premise | undefined, isHandled: boolean): Fate {
  const { status } = outcome;
  const cause = (status === "succeeded" && outcome.doubt) || premise?.cause;
  if (!cause || status === "skipped") return FATES[status];
  const given = (condition: string, expected: boolean): Premise => ({
    cause,
    condition,
    expected,
    implies: premise ? [premise] : [],
  });
  if (status === "failed")
    return { success: given(`\`${ref}\` succeeds`, false), error: given(`\`${ref}\` fails`, false), status };
  if (!outcome.doubt) return { success: premise ?? "live", error: "dead", status };
  // With no error edge a failure ends the run, so every run that succeeds has passed this way.
  const expected = !isHandled && (premise?.expected ?? true);
  return { success: given(`\`${ref}\` succeeds`, expected), error: given(`\`${ref}\` fails`, false), status };
}

/** The premise of a step whose edges are not all dead; undefined when it is surely reached. */
export function premiseOf(states: readonly EdgeState[], join: "all" | "any"): Premise | undefined {
  if (join === "any" && states.includes("live")) return undefined;
  const premises = [...new Set(states.filter((state) => typeof state !== "string"))];
  const [first, second] = premises;
  if (!first || !second) return first;
  const condition = [...new Set(premises.map((each) => each.condition))].join(join === "all" ? " and " : " or ");
  const isExpected = (each: Premise): boolean => each.expected;
  return join === "all"
    ? { cause: first.cause, condition, expected: premises.every(isExpected), implies: premises }
    : { cause: first.cause, condition, expected: premises.some(isExpected), implies: [] };
}
