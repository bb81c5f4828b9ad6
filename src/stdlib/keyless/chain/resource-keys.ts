import { addressOf } from "./addresses.ts";
import { Chain, confirmationsOf, gweiOf, homeOf, httpUrlOf, networkOf } from "./chains.ts";
import { integratorIdOf, overrideOf } from "./protocols.ts";
import { type KeyReader, type Resource, type ResourceType, textOf } from "./resource.ts";
import { declaredKey, indexOf } from "./signers.ts";
import { decimalsOf } from "./tokens.ts";

export interface ResourceKey {
  readonly help: string;
  readonly required?: boolean;
  /** What a run would put it to. Throws a `Failure`. */
  test(resource: Resource, key: string): unknown;
}

const optional = (read: KeyReader<unknown>, help: string): ResourceKey => ({
  help,
  test: (resource, key) => resource.optional(key, read),
});

const required = (read: KeyReader<unknown>, help: string): ResourceKey => ({
  help,
  required: true,
  test: (resource, key) => resource.required(key, read),
});

const chainOfItself = (resource: Resource): Chain => new Chain(resource.name, resource.surroundings, resource);

const HOME: ResourceKey = { help: "The chain that it is on: a name or an id.", test: homeOf };

const onlyOneOn = (protocol: "uniswap-v3" | "across"): ResourceKey => ({
  ...HOME,
  test(resource) {
    const chain = homeOf(resource);
    return chain && overrideOf(protocol, chain);
  },
});

const WRAPPED = optional(addressOf, "The address of the wrapped native token.");

export const RESOURCE_KEYS: Readonly<Record<ResourceType, Readonly<Record<string, ResourceKey>>>> = {
  signer: {
    privateKey: { help: "64 hex digits. Take it from a secret.", test: declaredKey },
    mnemonic: { help: "BIP-39 words, in place of `privateKey`. Take them from a secret.", test: declaredKey },
    index: optional(indexOf, "Which account of the mnemonic; by default 0."),
    address: optional(addressOf, "The address that the key must have."),
    chain: { ...HOME, help: "The chain of the steps that it signs, unless they name one." },
  },
  chain: {
    rpc: {
      help: "Its node's HTTP URL, or `public`. `WFLOW_RPC_<NAME>` overrides it.",
      test: (resource, key) => resource.optional(key, chainOfItself(resource).rpcOf),
    },
    id: { help: "Its chain id. A built-in chain needs none.", test: (resource) => chainOfItself(resource).id },
    network: optional(networkOf, "`mainnet` or `testnet`."),
    symbol: optional(textOf, "The symbol of its native coin; by default ETH."),
    confirmations: optional(confirmationsOf, "Blocks to wait for, counting a transaction's own."),
    max_fee_gwei: optional(gweiOf, "The highest price of gas at which a step sends."),
  },
  token: {
    address: required(addressOf, "The address of its contract."),
    chain: HOME,
    symbol: optional(textOf, "By default the resource's name."),
    decimals: optional(decimalsOf, "By default read from the contract, with which they are compared."),
  },
  "uniswap-v3": {
    chain: onlyOneOn("uniswap-v3"),
    router: optional(addressOf, "The address of SwapRouter02."),
    quoter: optional(addressOf, "The address of Quoter or QuoterV2."),
    wrapped: WRAPPED,
  },
  across: {
    chain: onlyOneOn("across"),
    spoke_pool: optional(addressOf, "The address of the SpokePool."),
    wrapped: WRAPPED,
    api: optional(httpUrlOf, "The base URL of the API that quotes fees."),
    api_key: optional(textOf, "Sent to the API as a bearer token."),
    integrator_id: optional(integratorIdOf, "Two bytes that mark each deposit, such as `0x00a1`."),
  },
  erc4626: { chain: HOME, address: required(addressOf, "The vault's address.") },
  lido: { chain: HOME, address: optional(addressOf, "The address of stETH.") },
};
