import { Failure } from "../source/errors.ts";

/** An EVM address in its EIP-55 form. One case throughout is accepted; mixed case must be the right checksum. */
export function checksumAddress(text: string): `0x${string}` {
  if (!/^0x[\da-fA-F]{40}$/.test(text)) throw new Failure("an address is `0x` and 40 hex digits");
  const digits = text.slice(2);
  const lower = digits.toLowerCase();
  const hash = process.getBuiltinModule("node:crypto").hash("keccak-256", lower);
  const checked = lower.replaceAll(/[a-f]/g, (digit, at: number) =>
    hash.charAt(at) >= "8" ? digit.toUpperCase() : digit,
  );
  if ([checked, lower, digits.toUpperCase()].includes(digits)) return `0x${checked}`;
  throw new Failure(`the address ${text} has a wrong checksum`, { hint: "a digit is mistyped; copy it again" });
}
