import type { BridgeEnd, Hex, Pool, Token, Uniswap } from "../../../model/chain-order.ts";
import type { AcrossApi } from "../../../model/host/chains.ts";
import { Failure } from "../../../source/errors.ts";
import { suggest } from "../../../source/suggest.ts";
import type { Value } from "../../../value/value.ts";
import { addressOf } from "./addresses.ts";
import { type Chain, httpUrlOf, isOn, requireOn } from "./chains.ts";
import { type KeyReader, type Resource, resourceMeant, resourcesOf, textOf } from "./resource.ts";

type Protocol = "uniswap-v3" | "across" | "lido";

/** The resource that is laid over a chain's built-in addresses, key by key. */
export function overrideOf(protocol: Protocol, chain: Chain): Resource | undefined {
  const [resource, second] = resourcesOf(chain.surroundings, protocol).filter((each) => isOn(each, chain));
  if (!resource || !second) return resource;
  throw second.fault(undefined, `\`${resource.name}\` already says where ${protocol} is on \`${chain.name}\``);
}

function contractOf(protocol: Protocol, key: string, chain: Chain, builtIn: Hex | undefined): Hex {
  const address = overrideOf(protocol, chain)?.optional(key, addressOf) ?? builtIn;
  if (address) return address;
  throw new Failure(`the \`${key}\` of ${protocol} is not known on \`${chain.name}\``, {
    hint: `give it in a resource of the type \`${protocol}\``,
  });
}

export function wrappedOn(chain: Chain, protocol: Protocol = "uniswap-v3"): Hex | undefined {
  const wrappedBy = (each: Protocol): Hex | undefined => overrideOf(each, chain)?.optional("wrapped", addressOf);
  return wrappedBy(protocol) ?? chain.defaults?.wrapped ?? wrappedBy("uniswap-v3") ?? wrappedBy("across");
}

export const uniswapOn = (chain: Chain): Uniswap => ({
  router: contractOf("uniswap-v3", "router", chain, chain.defaults?.router),
  quoter: contractOf("uniswap-v3", "quoter", chain, chain.defaults?.quoter),
  wrapped: contractOf("uniswap-v3", "wrapped", chain, wrappedOn(chain)),
});

export const bridgeEndOn = (chain: Chain, token: Token): BridgeEnd => ({
  spokePool: contractOf("across", "spoke_pool", chain, chain.defaults?.spokePool),
  asset: token.address ?? contractOf("across", "wrapped", chain, wrappedOn(chain, "across")),
});

export const integratorIdOf: KeyReader<Hex> = (name, value) => {
  if (typeof value === "string" && /^0x[\da-fA-F]{4}$/.test(value)) return `0x${value.slice(2)}`;
  throw new Failure(`\`${name}\` must be two bytes, such as \`0x00a1\``);
};

export function acrossApiUrlOn(chain: Chain): URL | undefined {
  return overrideOf("across", chain)?.optional("api", httpUrlOf) ?? (chain.builtIn && new URL(chain.builtIn.acrossApi));
}

export function acrossApiOn(chain: Chain): AcrossApi {
  const resource = overrideOf("across", chain);
  const key = resource?.optional("api_key", textOf);
  if (key) chain.surroundings.conceal(key);
  return { url: acrossApiUrlOn(chain), key, integratorId: resource?.optional("integrator_id", integratorIdOf) };
}

const vaultOf = (resource: Resource): Pool => ({
  name: resource.name,
  kind: "erc4626",
  address: resource.required("address", addressOf),
});

function lidoOn(chain: Chain, resource: Resource | undefined): Pool {
  const name = resource?.name ?? "lido";
  const address = resource?.optional("address", addressOf);
  if (address) return { name, kind: "lido", address };
  const locator = chain.defaults?.lidoLocator;
  if (locator) return { name, kind: "lido-locator", address: locator };
  throw new Failure(`Lido, which takes the native coin, is not known on \`${chain.name}\``, {
    hint: "give its `address` in a resource of the type `lido`",
  });
}

/** Where a token may be staked. Which vault takes it, only the chain can tell. */
export function poolsFor(token: Token, protocol: Value | undefined, chain: Chain): Pool[] {
  if (protocol !== undefined) {
    const pool = poolNamed(protocol, chain);
    if ((pool.kind === "erc4626") === (token.address !== null)) return [pool];
    throw new Failure(
      `\`${pool.name}\` takes ${token.address ? "only the native coin" : "a token, not the native coin"}`,
    );
  }
  if (token.address === null) return [lidoOn(chain, overrideOf("lido", chain))];
  const vaults = resourcesOf(chain.surroundings, "erc4626").filter((each) => isOn(each, chain));
  if (vaults.length > 0) return vaults.map(vaultOf);
  throw new Failure(`no vault on \`${chain.name}\` is declared to take ${token.symbol ?? token.address}`, {
    hint: "declare one as a resource of the type `erc4626`",
  });
}

function poolNamed(protocol: Value, chain: Chain): Pool {
  const resource = resourceMeant(protocol, chain.surroundings, "erc4626", "lido");
  if (resource?.kind === "erc4626") return vaultOf(requireOn(resource, chain));
  if (resource) return lidoOn(chain, requireOn(resource, chain));
  if (protocol === "lido") return lidoOn(chain, overrideOf("lido", chain));
  const names = resourcesOf(chain.surroundings, "erc4626", "lido").map(({ name }) => name);
  throw new Failure(
    "`protocol` must name a resource of the type `erc4626` or `lido`",
    suggest(String(protocol), names),
  );
}
