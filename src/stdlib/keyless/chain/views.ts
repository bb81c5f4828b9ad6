import type { Surroundings } from "../../../model/surroundings.ts";
import { Failure } from "../../../source/errors.ts";
import { Unknown } from "../../../value/unknown.ts";
import type { Value } from "../../../value/value.ts";
import { addressOfKey } from "./keys.ts";
import { orUnknown } from "./knowing.ts";
import { resourcesOf } from "./resource.ts";
import { declaredKey, isSigner } from "./signers.ts";

export const MNEMONIC_IS_HIDDEN = "a mnemonic cannot be read";

/**
 * An expression sees a signer as its address. So it does its `.privateKey`, which may stand only where that address
 * means the same: a signer's key never becomes a value that could be printed or sent.
 */
export function viewResource(name: string, key: string | undefined, surroundings: Surroundings): Value | undefined {
  const resource = resourcesOf(surroundings, "signer", "text").find((each) => each.name === name);
  const signs = resource !== undefined && orUnknown(() => isSigner(resource));
  if (!resource || signs === false) return undefined;
  if (signs instanceof Unknown) return signs;
  if (key === "mnemonic") throw new Failure(MNEMONIC_IS_HIDDEN);
  if (key !== undefined && key !== "address" && key !== "privateKey") return undefined;
  return orUnknown(() => addressOfKey(declaredKey(resource)));
}
