import type { Surroundings } from "../../../model/surroundings.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";
import type { Value } from "../../../value/value.ts";
import { known } from "./knowing.ts";

/** The secret from which a stored run gets back a key that came from no secret. Its keys are addresses. */
export const GIVEN_KEYS = "given_key";

/** What a stored run finds in place of such a key while that secret is unset. It can go on until it has to sign. */
export const withheldKeyOf = (address: string): string => `<the key of ${address}>`;

export const ownerOfWithheld = (value: Value): string | undefined =>
  typeof value === "string" ? /^<the key of (0x[\da-fA-F]{40})>$/.exec(value)?.[1] : undefined;

export function refuseWithheld(value: Value, surroundings: Surroundings): void {
  const owner = ownerOfWithheld(value);
  const fault = owner && tryOrFailure(() => known(surroundings.missingSecret(GIVEN_KEYS, owner)));
  if (!(fault instanceof Failure)) return;
  throw new Failure(`the key of ${owner} came from --var, the payload or a step, and a key is never stored`, {
    hint: `to give it again, ${fault.hint}; then resume the run`,
  });
}
