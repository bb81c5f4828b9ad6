import type { Unknown } from "../value/unknown.ts";

/** In a dry run: why a step may or may not be reached. */
export interface Premise {
  readonly cause: Unknown;
  /** For the trace: "`lookup` succeeds". */
  readonly condition: string;
  /** The step is reached in every run that succeeds, so its result can be relied on. */
  readonly expected: boolean;
  /** The premises that hold whenever this one does. */
  readonly implies: readonly Premise[];
}

export function entails(premise: Premise | undefined, other: Premise): boolean {
  const reached = new Set(premise ? [premise] : []);
  for (const each of reached) {
    if (each === other) return true;
    for (const implied of each.implies) reached.add(implied);
  }
  return false;
}

/** A premise, met where another already holds. */
export function within(premise: Premise, outer: Premise | undefined): Premise {
  if (!outer || entails(premise, outer)) return premise;
  return { ...premise, expected: premise.expected && outer.expected, implies: [premise, outer] };
}
