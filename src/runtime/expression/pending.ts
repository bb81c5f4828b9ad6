import type { Arguments, EffectAction } from "../../model/action.ts";
import { Failure } from "../../source/errors.ts";

/**
 * Evaluation is synchronous, so an expression that needs an effect throws this. `patiently` performs the effect and
 * evaluates the expression again. Where nothing does, it is a failure like any other.
 */
export class Pending extends Failure {
  readonly action: EffectAction;
  readonly args: Arguments;
  /** Where the run keeps the answer: by the step or declaration that asks, then by the question. */
  readonly address: string;
  readonly key: string;

  constructor(action: EffectAction, args: Arguments, address: string, key: string) {
    super(`\`${action.name}\` looks at the world, which cannot be done here`);
    this.action = action;
    this.args = args;
    this.address = address;
    this.key = key;
  }
}
