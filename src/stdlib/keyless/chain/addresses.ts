import type { Hex } from "../../../model/chain-order.ts";
import { Failure } from "../../../source/errors.ts";
import { typeNameOf, type Value } from "../../../value/value.ts";
import { checksumAddress } from "../../address.ts";

export const ZERO_ADDRESS: Hex = `0x${"0".repeat(40)}`;

export const hasAddressShape = (value: Value | undefined): value is Hex =>
  typeof value === "string" && /^0x[\da-fA-F]{40}$/.test(value);

export const isMeantAsAddress = (value: Value): boolean => typeof value === "string" && /^0x/i.test(value);

/** What is no address is not quoted, as it may be a key in the wrong place. */
export function addressOf(name: string, value: Value): Hex {
  if (hasAddressShape(value)) return checksumAddress(value);
  const found = typeof value === "string" ? `text of ${value.length} characters` : `of the type ${typeNameOf(value)}`;
  throw new Failure(`\`${name}\` must be an address, which is \`0x\` and 40 hex digits, but it is ${found}`, {
    hint: typeof value === "string" && value.includes(".") ? "names are not resolved; write the address" : undefined,
  });
}
