import type { Host } from "../model/host.ts";
import type { Program } from "../model/language.ts";
import { RealEffects } from "./effects/real.ts";
import { surroundingsOf } from "./expression/surroundings.ts";
import { maskedFailure, outsideFrame } from "./outside.ts";

/** The program, with a trigger whose settings need secrets or the environment among its others. Throws a `Failure`. */
export function settleTriggers(program: Program, host: Host): Program {
  const { workflow, language } = program;
  const { unsettledTrigger } = workflow;
  if (!unsettledTrigger) return program;
  const effects = new RealEffects(host);
  const frame = { ...outsideFrame(language, workflow, effects), parameters: unsettledTrigger.parameters };
  try {
    const trigger = unsettledTrigger.settle(surroundingsOf(frame));
    return { language, workflow: { ...workflow, triggers: [...workflow.triggers, trigger] } };
  } catch (error) {
    throw maskedFailure(error, effects);
  }
}
