import { type EffectAction, effectAction, type Remark } from "../model/action.ts";
import { Failure } from "../source/errors.ts";

/** Takes the place of an action that could not be loaded, so that its arguments raise nothing more. */
export function standIn(name: string, remark?: Remark): EffectAction {
  const help = remark?.message ?? `\`${name}\` is defined with errors`;
  return effectAction({
    name,
    help,
    effect: "code",
    params: {},
    open: true,
    remark,
    perform() {
      throw new Failure(help, { hint: remark?.hint });
    },
  });
}
