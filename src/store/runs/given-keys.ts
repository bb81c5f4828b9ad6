import type { Effects } from "../../model/effects.ts";
import { DEFAULT_ENVIRONMENT, secretVariable } from "../../model/host/secrets.ts";
import { NOWHERE } from "../../model/surroundings.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { addressOfKey, isPrivateKey, keyOfMnemonic, privateKeyOf } from "../../stdlib/keyless/chain/keys.ts";
import { GIVEN_KEYS, withheldKeyOf } from "../../stdlib/keyless/chain/withheld.ts";
import type { SecretName, SecretReader } from "./known-secrets.ts";

/** A key from `--var`, a payload or a step is stored as a secret is: by a name, under which it can be given again. */

/** For a mnemonic, its first account. Undefined for what is no key. */
function ownerOf(text: string): string | undefined {
  const key = tryOrFailure(() => (isPrivateKey(text) ? privateKeyOf(text, NOWHERE) : keyOfMnemonic(text, 0, NOWHERE)));
  return key instanceof Failure ? undefined : addressOfKey(key);
}

export function nameOfGivenKey(key: string): SecretName | undefined {
  const owner = ownerOf(key);
  return owner === undefined ? undefined : [DEFAULT_ENVIRONMENT, GIVEN_KEYS, owner];
}

/** Reads the secrets that a stored run names. Throws a `Failure` when a key is given again that is another's. */
export const secretReaderOf =
  (effects: Effects): SecretReader =>
  (environment, name, key) => {
    const value = effects.secret(environment, name, key);
    if (name !== GIVEN_KEYS) return value;
    if (value === undefined) return withheldKeyOf(key);
    if (ownerOf(String(value)) === key) return value;
    throw new Failure(`the secret \`${name}.${key}\` is not the key of that address, with which the run began`, {
      hint: `mend it, or ${secretVariable(name, key)}`,
    });
  };
