import type { Host } from "../model/host.ts";
import type { Program } from "../model/language.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import { Cancellation } from "./cancellation.ts";
import { RealEffects } from "./effects/real.ts";
import { surroundingsOf } from "./expression/surroundings.ts";
import { rootFrame } from "./frame.ts";
import { Run } from "./run.ts";
import { StepResults } from "./step-results.ts";

/** The program, with a trigger whose settings need secrets or the environment among its others. Throws a `Failure`. */
export function settleTriggers(program: Program, host: Host): Program {
  const { workflow, language } = program;
  const { unsettledTrigger, variables, environment, declarations } = workflow;
  if (!unsettledTrigger) return program;
  const effects = new RealEffects(host);
  const run = new Run(language, variables, environment, { effects });
  run.declarations = declarations;
  const frame = { ...rootFrame(run, new StepResults(), new Cancellation()), parameters: unsettledTrigger.parameters };
  const trigger = tryOrFailure(() => unsettledTrigger.settle(surroundingsOf(frame)));
  if (!(trigger instanceof Failure))
    return { language, workflow: { ...workflow, triggers: [...workflow.triggers, trigger] } };
  const { masker } = effects;
  throw new Failure(masker.text(trigger.message), { ...trigger, hint: trigger.hint && masker.text(trigger.hint) });
}
