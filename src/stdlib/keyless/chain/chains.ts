import type { ChainName } from "../../../model/chain-order.ts";
import type { Endpoint } from "../../../model/host/chains.ts";
import type { Surroundings } from "../../../model/surroundings.ts";
import { Failure } from "../../../source/errors.ts";
import { suggest } from "../../../source/suggest.ts";
import { quoteWhole } from "../../../source/wording.ts";
import { exactOf } from "../../../value/decimal.ts";
import { isDict } from "../../../value/dict.ts";
import type { Value } from "../../../value/value.ts";
import { wholeNumberOf } from "../types.ts";
import { amountOf, GWEI_DECIMALS, toBaseUnits } from "./amounts.ts";
import { type BuiltInChain, builtInNamed, builtInWithId } from "./built-in.ts";
import { known } from "./knowing.ts";
import { type KeyReader, type Resource, resourceMeant, resourcesOf, textOf } from "./resource.ts";
import { TABLE } from "./table.ts";

const MAINNET_CONFIRMATIONS = 3;

const chainIdOf: KeyReader<number> = (name, value) => wholeNumberOf(name, value, 1, Number.MAX_SAFE_INTEGER);

export const confirmationsOf: KeyReader<number> = (name, value) => wholeNumberOf(name, value, 1, 100_000);

export const gweiOf: KeyReader<bigint> = (name, value) =>
  toBaseUnits(amountOf(name, value), { decimals: GWEI_DECIMALS, symbol: "gwei" });

export const networkOf: KeyReader<BuiltInChain["network"]> = (name, value) => {
  if (value === "mainnet" || value === "testnet") return value;
  throw new Failure(`\`${name}\` must be \`mainnet\` or \`testnet\``);
};

/** A bad one is not quoted, as it may hold a key. */
export const httpUrlOf: KeyReader<URL> = (name, value) => {
  const url = typeof value === "string" ? URL.parse(value.trim()) : null;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new Failure(`\`${name}\` must be an http or https URL`);
};

const variableOf = (chain: string): string => `WFLOW_RPC_${chain.toUpperCase().replaceAll("-", "_")}`;

/** A built-in chain, a resource, or the one laid over the other. Each key is read only when it is needed. */
export class Chain implements ChainName {
  readonly name: string;
  readonly surroundings: Surroundings;
  /** The built-in chain of this name. */
  readonly builtIn: BuiltInChain | undefined;
  readonly #resource: Resource | undefined;

  constructor(name: string, surroundings: Surroundings, resource?: Resource) {
    this.builtIn = builtInNamed(name);
    this.name = this.builtIn?.name ?? name;
    this.surroundings = surroundings;
    this.#resource = resource;
  }

  get id(): number {
    if (this.builtIn) return this.#resource?.optional("id", chainIdOf) ?? this.builtIn.id;
    return this.#resource?.required("id", chainIdOf) ?? 0;
  }

  get network(): BuiltInChain["network"] {
    return this.#resource?.optional("network", networkOf) ?? this.builtIn?.network ?? "testnet";
  }

  get symbol(): string {
    return this.#resource?.optional("symbol", textOf) ?? this.builtIn?.symbol ?? "ETH";
  }

  get confirmations(): number {
    const usual = this.builtIn?.network === "mainnet" ? MAINNET_CONFIRMATIONS : 1;
    return this.#resource?.optional("confirmations", confirmationsOf) ?? usual;
  }

  /** The built-in addresses, which also hold on a fork that has another name. */
  get defaults(): BuiltInChain | undefined {
    return this.builtIn ?? builtInWithId(this.id);
  }

  is(other: Chain): boolean {
    return this.name === other.name || this.id === other.id;
  }

  readonly rpcOf: KeyReader<URL> = (name, value) => {
    if (value !== "public") return httpUrlOf(name, value);
    if (this.defaults) return new URL(this.defaults.publicRpc);
    throw new Failure(`\`${this.name}\` is no built-in chain, so it has no public endpoint`);
  };

  get endpoint(): Endpoint {
    const { name, id, symbol, confirmations } = this;
    const maxFee = this.#resource?.optional("max_fee_gwei", gweiOf);
    return { name, id, symbol, confirmations, maxFee, url: this.#url() };
  }

  get hasNode(): boolean {
    return this.#findUrl() !== undefined;
  }

  #findUrl(): URL | undefined {
    for (const variable of [this.name, this.#resource?.name ?? this.name].map(variableOf)) {
      const given = known(this.surroundings.environmentVariable(variable));
      if (given) return this.rpcOf(variable, given);
    }
    return this.#resource?.optional("rpc", this.rpcOf);
  }

  #url(): URL {
    const url = this.#findUrl();
    if (url) return url;
    throw new Failure(
      `the chain \`${this.name}\` has no RPC URL: set ${variableOf(this.name)}, or \`rpc\` in a resource of that name`,
      { hint: this.defaults && "`rpc: public` uses the chain's public endpoint" },
    );
  }
}

export const declaredChains = (surroundings: Surroundings): Chain[] =>
  resourcesOf(surroundings, "chain").map((resource) => new Chain(resource.name, surroundings, resource));

/** By a name in any letter case, an id, or `${{ resources.name }}`. */
export function chainOf(value: Value, surroundings: Surroundings): Chain {
  const declared = declaredChains(surroundings);
  const given = isDict(value) ? resourceMeant(value, surroundings, "chain")?.name : known(value);
  if (typeof given === "string") {
    const name = builtInNamed(given)?.name ?? given;
    const named = declared.find((each) => each.name === name) ?? declared.find((each) => sameText(each.name, name));
    if (named) return named;
    if (builtInNamed(name)) return new Chain(name, surroundings);
  }
  const id = exactOf(given);
  if (typeof id === "number") return chainWithId(id, declared, surroundings);
  if (typeof given !== "string") throw new Failure("a chain is a name, an id or a resource of the type `chain`");
  const names = new Set([...declared, ...TABLE].map(({ name }) => name));
  throw new Failure(`no chain is named ${quoteWhole(given, 40)}`, {
    hint: suggest(given, names).hint ?? "declare it under `resources`, with its `id` and `rpc`",
  });
}

function chainWithId(id: number, declared: readonly Chain[], surroundings: Surroundings): Chain {
  const chain = declared.find((each) => each.id === id);
  if (chain) return chain;
  const name = builtInWithId(id)?.name;
  // A resource of that name has given the chain another id.
  if (name !== undefined && !declared.some((each) => each.name === name)) return new Chain(name, surroundings);
  throw new Failure(`no chain has the id ${id}`, { hint: "declare it under `resources`, with its `id` and `rpc`" });
}

export const sameText = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** The chain that a resource says it is on. */
export const homeOf = (resource: Resource): Chain | undefined =>
  resource.optional("chain", (_, value) => chainOf(value, resource.surroundings));

/** One that names no chain is on any. */
export const isOn = (resource: Resource, chain: Chain): boolean => homeOf(resource)?.is(chain) ?? true;

export function requireOn(resource: Resource, chain: Chain): Resource {
  if (isOn(resource, chain)) return resource;
  throw new Failure(`\`${resource.name}\` is on the chain \`${homeOf(resource)?.name}\`, not on \`${chain.name}\``);
}
