import { addressOf } from "./addresses.ts";
import { Chain, confirmationsOf, gweiOf, homeOf, httpUrlOf, networkOf } from "./chains.ts";
import { integratorIdOf, overrideOf } from "./protocols.ts";
import { type KeyReader, type Resource, type ResourceType, textOf } from "./resource.ts";
import { declaredKey, indexOf } from "./signers.ts";
import { decimalsOf } from "./tokens.ts";

type Test = (resource: Resource, key: string) => unknown;

const optional =
  (read: KeyReader<unknown>): Test =>
  (resource, key) =>
    resource.optional(key, read);
const required =
  (read: KeyReader<unknown>): Test =>
  (resource, key) =>
    resource.required(key, read);

const chainOfItself = (resource: Resource): Chain => new Chain(resource.name, resource.surroundings, resource);

const onlyOneOn =
  (protocol: "uniswap-v3" | "across"): Test =>
  (resource) => {
    const chain = homeOf(resource);
    return chain && overrideOf(protocol, chain);
  };

/** The keys of each type of resource, each with the test that a run would put it to. */
export const RESOURCE_KEYS: Readonly<Record<ResourceType, Readonly<Record<string, Test>>>> = {
  signer: {
    privateKey: declaredKey,
    mnemonic: declaredKey,
    index: optional(indexOf),
    address: optional(addressOf),
    chain: homeOf,
  },
  chain: {
    rpc: (resource, key) => resource.optional(key, chainOfItself(resource).rpcOf),
    id: (resource) => chainOfItself(resource).id,
    network: optional(networkOf),
    symbol: optional(textOf),
    confirmations: optional(confirmationsOf),
    max_fee_gwei: optional(gweiOf),
  },
  token: { address: required(addressOf), chain: homeOf, symbol: optional(textOf), decimals: optional(decimalsOf) },
  "uniswap-v3": {
    chain: onlyOneOn("uniswap-v3"),
    router: optional(addressOf),
    quoter: optional(addressOf),
    wrapped: optional(addressOf),
  },
  across: {
    chain: onlyOneOn("across"),
    spoke_pool: optional(addressOf),
    wrapped: optional(addressOf),
    api: optional(httpUrlOf),
    api_key: optional(textOf),
    integrator_id: optional(integratorIdOf),
  },
  erc4626: { chain: homeOf, address: required(addressOf) },
  lido: { chain: homeOf, address: optional(addressOf) },
};
