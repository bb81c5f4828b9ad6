import type { ActionDefinition } from "../../../model/action.ts";
import { andThen } from "../../../model/awaitable.ts";
import type { Language } from "../../../model/language.ts";
import type { Step } from "../../../model/step.ts";

/** The step's action, with each private key in its result masked before anything can store or show that result. */
export function hidingKeys(action: ActionDefinition, step: Step, { spellingsOfKey }: Language): ActionDefinition {
  const keysIn = step.kind === "call" ? step.keysIn : undefined;
  if (!keysIn || action.kind !== "effect") return action;
  return {
    ...action,
    perform: (args, context) =>
      andThen(action.perform(args, context), (result) => {
        for (const key of keysIn(result)) {
          for (const text of spellingsOfKey?.(key) ?? []) context.masker.add(text);
          context.host.secrets.noteKey?.(key);
        }
        return result;
      }),
  };
}
