import type { EffectKind } from "../model/action.ts";
import { actionsCalledBy } from "../model/called-actions.ts";
import type { Program } from "../model/language.ts";

/** The kinds of effect that a workflow's own steps may have. */
export function effectKindsOf(program: Program): Set<EffectKind> {
  return new Set(actionsCalledBy(program).flatMap((action) => (action.kind === "effect" ? action.effect : [])));
}
