import type { Abi } from "abitype";
import type { Hex } from "../../../model/chain-order.ts";
import { Failure } from "../../../source/errors.ts";
import type { Value } from "../../../value/value.ts";
import { abiOf } from "./abi.ts";
import { addressOf } from "./addresses.ts";
import { requireOn } from "./chains.ts";
import type { Reading } from "./reading.ts";
import { resourceMeant } from "./resource.ts";
import { tokenOf } from "./tokens.ts";

export const abiIn = (step: Reading): Abi | undefined =>
  step.optional("abi", (_, value) =>
    abiOf(typeof value === "string" && /\.json$/i.test(value) ? step.surroundings.readBeside(value) : value),
  );

/** An address, a token, or a resource that has an address. */
export function contractIn(step: Reading, value: Value): Hex {
  const resource = resourceMeant(value, step.surroundings, "token", "erc4626", "lido");
  if (resource) return requireOn(resource, step.chain()).required("address", addressOf);
  if (typeof value !== "string" || /^0x|\./i.test(value)) return addressOf("contract_address", value);
  const { address } = tokenOf(value, step.chain());
  if (address) return address;
  throw new Failure("the native coin has no contract, and its transfers leave no log");
}
