import type { Hex, Token } from "../../../model/chain-order.ts";
import type { Surroundings } from "../../../model/surroundings.ts";
import { Failure } from "../../../source/errors.ts";
import { suggest } from "../../../source/suggest.ts";
import { listNames, quoteWhole } from "../../../source/wording.ts";
import type { Value } from "../../../value/value.ts";
import { wholeNumberOf } from "../types.ts";
import { addressOf, hasAddressShape, isMeantAsAddress } from "./addresses.ts";
import { COIN_DECIMALS } from "./amounts.ts";
import { type Chain, chainOf, homeOf, isOn, requireOn, sameText } from "./chains.ts";
import { type KeyReader, type Resource, resourceMeant, resourcesOf, textOf } from "./resource.ts";
import { TABLE } from "./table.ts";

export const NATIVE = "native";

export const decimalsOf: KeyReader<number> = (name, value) => wholeNumberOf(name, value, 0, 255);

const symbolOf = (resource: Resource): string => resource.optional("symbol", textOf) ?? resource.name;

export const declaredToken = (resource: Resource): Token => ({
  address: resource.required("address", addressOf),
  symbol: symbolOf(resource),
  decimals: resource.optional("decimals", decimalsOf),
});

export const tokenResource = (value: Value | undefined, surroundings: Surroundings): Resource | undefined =>
  value === undefined ? undefined : resourceMeant(value, surroundings, "token");

/** A resource, a symbol on the chain, an address or the native coin. */
export function tokenOf(value: Value, chain: Chain): Token {
  const named = tokenResource(value, chain.surroundings);
  if (named) return declaredToken(requireOn(named, chain));
  if (typeof value !== "string") throw new Failure("a token is a symbol, an address or a resource of the type `token`");
  if (!isMeantAsAddress(value)) return tokenWithSymbol(value, chain);
  const address = addressOf("token", value);
  const declared = resourcesOn(chain).find((each) => each.required("address", addressOf) === address);
  if (declared) return declaredToken(declared);
  return (
    chain.defaults?.tokens.find((each) => each.address === address) ?? {
      address,
      symbol: undefined,
      decimals: undefined,
    }
  );
}

const resourcesOn = (chain: Chain): Resource[] =>
  resourcesOf(chain.surroundings, "token").filter((resource) => isOn(resource, chain));

export function tokenWithSymbol(symbol: string, chain: Chain): Token {
  const coin = (): Token => ({ address: null, symbol: chain.symbol, decimals: COIN_DECIMALS });
  if (sameText(symbol, NATIVE)) return coin();
  const resources = resourcesOn(chain);
  const declared = resources.filter((each) => sameText(symbolOf(each), symbol));
  if (declared.length > 1) {
    const names = declared.map(({ name }) => name);
    throw new Failure(`${listNames(names, "and")} have the same symbol`, { hint: "name the resource" });
  }
  if (declared[0]) return declaredToken(declared[0]);
  if (sameText(symbol, chain.symbol)) return coin();
  const builtIn = chain.defaults?.tokens ?? [];
  const token = builtIn.find((each) => sameText(each.symbol, symbol));
  if (token) return token;
  const { hint } = suggest(symbol, [...resources.map(symbolOf), chain.symbol, ...builtIn.map((each) => each.symbol)]);
  throw new Failure(`no token ${quoteWhole(symbol, 40)} is known on \`${chain.name}\``, {
    hint: `${hint ? `${hint}${hint.endsWith("?") ? "" : ";"} or ` : ""}declare it as a resource of the type \`token\``,
  });
}

/** The chains known to have a token's address: those of resources or, if there are none, the built-in ones. */
export function chainsWith(value: Value | undefined, surroundings: Surroundings): Chain[] {
  if (!hasAddressShape(value)) return [];
  const address: Hex = addressOf("token", value);
  const homes = resourcesOf(surroundings, "token")
    .filter((each) => each.required("address", addressOf) === address)
    .flatMap((each) => homeOf(each) ?? []);
  if (homes.length > 0) return homes.filter((home, index) => homes.findIndex((each) => each.is(home)) === index);
  const builtIn = TABLE.filter(({ tokens }) => tokens.some((each) => each.address === address));
  return builtIn.map(({ name }) => chainOf(name, surroundings));
}
