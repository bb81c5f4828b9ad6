import type { Surroundings } from "../../../model/surroundings.ts";
import { Failure } from "../../../source/errors.ts";
import type { Value } from "../../../value/value.ts";
import { type Chain, chainOf, declaredChains, homeOf } from "./chains.ts";
import { blaming, known } from "./knowing.ts";
import { resourcesOf } from "./resource.ts";
import { signerOf } from "./signers.ts";
import { chainsWith, tokenResource } from "./tokens.ts";

/** Reads one of a step's parameters; undefined when it is absent. */
export type Parameters = (name: string) => Value | undefined;

/** `asset` stands for the token that a function is asked about. */
const TOKEN_PARAMETERS = ["asset", "token", "from_token", "to_token", "contract_address"];

/** There is no default chain: it is the first that the step's parameters and the file's resources leave no doubt of. */
export function chainOfStep(parameter: Parameters, surroundings: Surroundings): Chain {
  for (const name of ["chain", "chainId", "from_chain"]) {
    const value = parameter(name);
    if (value !== undefined) return blaming(name, () => chainOf(value, surroundings));
  }
  const hasTokenResources = resourcesOf(surroundings, "token").length > 0;
  for (const name of hasTokenResources ? TOKEN_PARAMETERS : []) {
    const resource = blaming(name, () => tokenResource(parameter(name), surroundings));
    const home = resource && homeOf(resource);
    if (home) return home;
  }
  const chain = signersChain(parameter, surroundings) ?? only(declaredChains(surroundings));
  if (chain) return chain;
  for (const name of TOKEN_PARAMETERS) {
    const home = only(blaming(name, () => chainsWith(known(parameter(name)), surroundings)));
    if (home) return home;
  }
  throw new Failure("nothing says which chain is meant, and there is no default", { hint: "give `chain`" });
}

const only = <T>(items: readonly T[]): T | undefined => (items.length === 1 ? items[0] : undefined);

function signersChain(parameter: Parameters, surroundings: Surroundings): Chain | undefined {
  const signers = resourcesOf(surroundings, "signer");
  if (!signers.some((signer) => signer.has("chain"))) return undefined;
  const from = parameter("from");
  const signer = only(signers);
  if (from === undefined) return signer && homeOf(signer);
  return blaming("from", () => signerOf(from, surroundings).chain());
}
