import type { EffectKind } from "../model/action.ts";
import type { Program } from "../model/language.ts";
import { invocationOf, stepsIn } from "../model/step.ts";

/** The kinds of effect that a workflow's own steps may have. */
export function effectKindsOf({ workflow, language }: Program): Set<EffectKind> {
  const actions = stepsIn(workflow.body).map((step) => language.actions.get(invocationOf(step)?.action.text ?? ""));
  return new Set(actions.flatMap((action) => (action?.kind === "effect" ? action.effect : [])));
}
