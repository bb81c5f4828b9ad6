import type { ActionDefinition, Arguments } from "../../model/action.ts";
import type { Surroundings } from "../../model/surroundings.ts";
import type { Trigger } from "../../model/trigger.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source.ts";

export interface TriggerSite {
  readonly span: Span;
  readonly surroundings: Surroundings;
  readonly diagnostics: Diagnostics;
  /** Where a parameter's value is written. */
  placeOf(parameter: string): Span;
}

/** One type of trigger. Its parameters are declared and checked as an action's are. */
export interface TriggerType {
  readonly settings: ActionDefinition;
  /**
   * Called once all the parameters that are given are known: by `check` or, if they need secrets or the environment,
   * on arming. Undefined after a fault that it has reported, or when its surroundings hold an unknown that it needs.
   */
  build(given: Arguments, site: TriggerSite): Trigger | undefined;
}
