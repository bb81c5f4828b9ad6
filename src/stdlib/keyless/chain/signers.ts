import type { Hex } from "../../../model/chain-order.ts";
import type { Surroundings } from "../../../model/surroundings.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";
import { suggest } from "../../../source/suggest.ts";
import { listNames } from "../../../source/wording.ts";
import type { Value } from "../../../value/value.ts";
import { wholeNumberOf } from "../types.ts";
import { addressOf, hasAddressShape } from "./addresses.ts";
import { type Chain, homeOf } from "./chains.ts";
import { addressOfKey, isPlainlyNoKey, isPrivateKey, keyOfMnemonic, LAST_INDEX, privateKeyOf } from "./keys.ts";
import { known, orUnknown } from "./knowing.ts";
import { type KeyReader, type Resource, resourcesOf } from "./resource.ts";
import { ownerOfWithheld } from "./withheld.ts";

/** Its key is read only when it is asked for, so `check` can know its chain without the secret. */
export interface Signer {
  key(): Hex;
  chain(): Chain | undefined;
}

export const indexOf: KeyReader<number> = (name, value) => wholeNumberOf(name, value, 0, LAST_INDEX);

export function declaredKey(resource: Resource): Hex {
  const { surroundings } = resource;
  const readKey: KeyReader<Hex> = (_, value) => privateKeyOf(value, surroundings);
  if (!resource.isMap) return resource.required(undefined, readKey);
  const hasMnemonic = resource.has("mnemonic");
  if (hasMnemonic === resource.has("privateKey"))
    throw resource.fault(hasMnemonic ? "mnemonic" : undefined, "a signer has either `privateKey` or `mnemonic`");
  if (!hasMnemonic && resource.has("index")) throw resource.fault("index", "`index` goes only with `mnemonic`");
  const index = resource.optional("index", indexOf) ?? 0;
  const key = hasMnemonic
    ? resource.required("mnemonic", (_, value) => keyOfMnemonic(value, index, surroundings))
    : resource.required("privateKey", readKey);
  const address = resource.optional("address", addressOf);
  if (address === undefined || address === addressOfKey(key)) return key;
  throw resource.fault("address", `its key is that of ${addressOfKey(key)}, not of ${address}`);
}

const declaredSigner = (resource: Resource): Signer => ({
  key: () => declaredKey(resource),
  chain: () => (resource.isMap ? homeOf(resource) : undefined),
});

const standsForKey: KeyReader<boolean> = (_, text) => isPrivateKey(text) || ownerOfWithheld(text) !== undefined;

/** Text that cannot be read, as its secret is unset, is taken for no signer. */
export const isSigner = (resource: Resource): boolean =>
  resource.kind === "signer" || tryOrFailure(() => resource.optional(undefined, standsForKey)) === true;

const declaredSigners = (surroundings: Surroundings): Resource[] =>
  resourcesOf(surroundings, "signer", "text").filter(isSigner);

/** Undefined when the value is not a signer's name. */
function signerNamed(value: Value, surroundings: Surroundings): Signer | undefined {
  const resource = resourcesOf(surroundings, "signer", "text").find(({ name }) => name === value);
  return resource && declaredSigner(resource);
}

/** What `from` means: a signer, a private key or a signer's address; when it is absent, the only signer. */
export function signerOf(from: Value | undefined, surroundings: Surroundings): Signer {
  if (from === undefined) return onlySigner(surroundings);
  const named = signerNamed(known(from), surroundings);
  if (named) return named;
  if (hasAddressShape(from)) return signerAt(addressOf("from", from), surroundings);
  if (typeof from === "string" && isPlainlyNoKey(from)) {
    const names = resourcesOf(surroundings, "signer").map(({ name }) => name);
    throw new Failure(`no signer is named \`${from}\``, { hint: suggest(from, names).hint ?? DECLARE_ONE });
  }
  const key = privateKeyOf(from, surroundings);
  return { key: () => key, chain: () => undefined };
}

const DECLARE_ONE = "declare one under `resources`, with `privateKey` or `mnemonic`";

function onlySigner(surroundings: Surroundings): Signer {
  const sure = resourcesOf(surroundings, "signer");
  // Text that only a run can read is taken for a signer only when there is no other.
  const isKnownSigner = (resource: Resource): boolean => orUnknown(() => isSigner(resource)) === true;
  const signers =
    sure.length === 0
      ? declaredSigners(surroundings)
      : resourcesOf(surroundings, "signer", "text").filter(isKnownSigner);
  if (signers[0] && signers.length === 1) return declaredSigner(signers[0]);
  if (signers.length === 0)
    throw new Failure("the step needs `from`, as the file has no signer", { hint: DECLARE_ONE });
  const names = signers.map(({ name }) => name);
  throw new Failure("the step needs `from`, as the file has several signers", {
    hint: `name ${listNames(names, "or")}`,
  });
}

export function signerAt(address: Hex, surroundings: Surroundings): Signer {
  function isIt({ key }: Signer): boolean {
    const found = orUnknown(() => tryOrFailure(key));
    return typeof found === "string" && addressOfKey(found) === address;
  }
  // Text resources are read only if need be, as one of them may be waiting for this very answer.
  const sure = resourcesOf(surroundings, "signer").map(declaredSigner).filter(isIt);
  const signers = sure.length > 0 ? sure : declaredSigners(surroundings).map(declaredSigner);
  const match = signers.find(isIt);
  if (match) return { key: match.key, chain: () => sharedChain(sure) };
  // One that cannot be read might have been it, and says why it cannot.
  for (const signer of signers) signer.key();
  throw new Failure(`no signer has the address ${address}`, { hint: DECLARE_ONE });
}

function sharedChain(signers: readonly Signer[]): Chain | undefined {
  const [chain, ...others] = signers.flatMap((signer) => signer.chain() ?? []);
  if (!chain || others.every((other) => other.is(chain))) return chain;
  throw new Failure("signers on several chains have this address", { hint: "give `chain`, or the signer's name" });
}

/** An address, or a signer's name. */
export function holderOf(name: string, value: Value, surroundings: Surroundings): Hex {
  const [resource] = resourcesOf(surroundings, "signer", "text").filter((each) => each.name === known(value));
  return resource && isSigner(resource) ? addressOfKey(declaredKey(resource)) : addressOf(name, known(value));
}
