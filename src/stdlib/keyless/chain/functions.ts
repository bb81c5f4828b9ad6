import { effectAction } from "../../../model/action.ts";
import type { Token } from "../../../model/chain-order.ts";
import { defineFunction, defineFunctionWithin, type FunctionDefinition, param } from "../../../model/function.ts";
import { NOWHERE, type Surroundings } from "../../../model/surroundings.ts";
import { t } from "../../../model/type.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";
import { listNames } from "../../../source/wording.ts";
import type { Value } from "../../../value/value.ts";
import { NUMBER } from "../types.ts";
import { addressOf } from "./addresses.ts";
import { COIN_DECIMALS } from "./amounts.ts";
import { type Chain, chainOf, homeOf } from "./chains.ts";
import { addressOfKey, keccak256 } from "./keys.ts";
import { orUnknown } from "./knowing.ts";
import { CHAIN, NAME_OR_RESOURCE } from "./parameters.ts";
import { ifSound } from "./reading.ts";
import { holderOf, signerOf } from "./signers.ts";
import { chainOfStep } from "./step-chain.ts";
import { chainsWith, declaredToken, NATIVE, tokenOf, tokenResource } from "./tokens.ts";

const OPTIONAL_CHAIN = param("chain", t.nullable(CHAIN), null);

/** As for an action whose `token` this is. The step's own token counts only after it, and `signer` after its `from`. */
function chainFor(token: Value, chain: Value, surroundings: Surroundings, signer?: Value): Chain {
  if (chain !== null) return chainOf(chain, surroundings);
  const resource = tokenResource(token, surroundings);
  const parameter = (name: string): Value | undefined =>
    name === "asset" ? token : (surroundings.parameter(name) ?? (name === "from" ? signer : undefined));
  return (resource && homeOf(resource)) ?? chainOfStep(parameter, surroundings);
}

function tokenFor(token: Value, chain: Value, surroundings: Surroundings): Token {
  if (token === NATIVE) return { address: null, symbol: undefined, decimals: COIN_DECIMALS };
  const resource = chain === null ? tokenResource(token, surroundings) : undefined;
  return resource ? declaredToken(resource) : tokenOf(token, chainFor(token, chain, surroundings));
}

const balance = effectAction({
  name: "balanceCheck",
  help: "Reads one balance.",
  effect: "chain",
  params: {
    holder: { type: t.str, help: "An address." },
    token: { type: t.str, help: "An address, or `native`." },
    chain: { type: t.str, help: "A name." },
  },
  async perform({ holder, token, chain: name }, { host, signal, surroundings = NOWHERE }) {
    const chain = chainOf(name, surroundings);
    return (await host.chains.connect(chain.endpoint, signal)).balance(
      addressOf("address", holder),
      tokenOf(token, chain),
    );
  },
});

const aboutChain = (
  name: string,
  help: string,
  returns: FunctionDefinition["returns"],
  read: (chain: Chain) => Value,
): FunctionDefinition =>
  defineFunctionWithin({
    name,
    help,
    params: [param("chain", CHAIN)],
    returns,
    runWithin: (surroundings, chain) => orUnknown(() => read(chainOf(chain, surroundings))),
  });

function onlyChainWith(token: Value, surroundings: Surroundings): string {
  const resource = tokenResource(token, surroundings);
  const home = resource && homeOf(resource);
  if (home) return home.name;
  const address = resource ? declaredToken(resource).address : addressOf("token", token);
  const names = chainsWith(address, surroundings).map(({ name }) => name);
  if (names[0] !== undefined && names.length === 1) return names[0];
  throw new Failure(
    names.length === 0
      ? `no chain is known to have the token ${address}`
      : `${listNames(names, "and")} all have the token ${address}`,
    { hint: "declare it as a resource of the type `token`, with its `chain`" },
  );
}

export const CHAIN_FUNCTIONS: readonly FunctionDefinition[] = [
  defineFunctionWithin({
    name: "addressOf",
    help: "The checksummed address of a signer or a private key.",
    params: [param("key", t.any)],
    returns: t.str,
    runWithin: (surroundings, key) => orUnknown(() => addressOfKey(signerOf(key, surroundings).key())),
  }),
  defineFunctionWithin({
    name: "balanceCheck",
    help: "What an address or a signer holds, in whole tokens. It asks the chain's node.",
    params: [param("address", t.any), param("token", t.nullable(NAME_OR_RESOURCE), null), OPTIONAL_CHAIN],
    returns: NUMBER,
    asks: true,
    runWithin: (surroundings, address, givenToken, givenChain) =>
      orUnknown(() => {
        const [holder, token] = [holderOf("address", address, surroundings), givenToken ?? NATIVE];
        const hasHome = givenChain === null && ifSound(() => signerOf(address, surroundings).chain()) !== undefined;
        const chain = chainFor(token, givenChain, surroundings, hasHome ? address : undefined);
        return surroundings.ask(balance, { holder, token: tokenOf(token, chain).address ?? NATIVE, chain: chain.name });
      }),
  }),
  aboutChain("getChainId", "A chain's id.", t.int, ({ id }) => id),
  aboutChain("getChainName", "A chain's name.", t.str, ({ name }) => name),
  aboutChain("getChainNetwork", "`mainnet` or `testnet`.", t.str, ({ network }) => network),
  defineFunctionWithin({
    name: "getChainByTokenContract",
    help: "The name of the one chain that has this token address or resource.",
    params: [param("token", NAME_OR_RESOURCE)],
    returns: t.str,
    runWithin: (surroundings, token) => orUnknown(() => onlyChainWith(token, surroundings)),
  }),
  defineFunctionWithin({
    name: "getTokenAddress",
    help: "A token's address; null for the native coin.",
    params: [param("token", NAME_OR_RESOURCE), OPTIONAL_CHAIN],
    returns: t.nullable(t.str),
    runWithin: (surroundings, token, chain) => orUnknown(() => tokenFor(token, chain, surroundings).address),
  }),
  defineFunctionWithin({
    name: "getTokenDecimals",
    help: "A token's decimals, as a resource or the built-in table has them.",
    params: [param("token", NAME_OR_RESOURCE), OPTIONAL_CHAIN],
    returns: t.int,
    runWithin: (surroundings, token, chain) =>
      orUnknown(() => {
        const { decimals, symbol, address } = tokenFor(token, chain, surroundings);
        if (decimals !== undefined) return decimals;
        throw new Failure(`the decimals of ${symbol ?? address} are not declared`, {
          hint: "give `decimals` in a token resource",
        });
      }),
  }),
  defineFunction({
    name: "isAddress",
    help: "Whether it is `0x` and 40 hex digits, in one case or with a valid checksum.",
    params: [param("value", t.any)],
    returns: t.bool,
    run: (value) => typeof tryOrFailure(() => addressOf("value", value)) === "string",
  }),
  defineFunction({
    name: "checksumAddress",
    help: "An address in its EIP-55 form.",
    params: [param("address", t.any)],
    returns: t.str,
    run: (address) => addressOf("address", address),
  }),
  defineFunction({
    name: "keccak256",
    help: "The hash of the bytes that `0x…` spells, or of other text in UTF-8.",
    params: [param("data", t.str)],
    returns: t.str,
    run(data) {
      if (!/^0x[\da-fA-F]*$/.test(data)) return keccak256(data);
      if (data.length % 2 === 0) return keccak256(Buffer.from(data.slice(2), "hex"));
      throw new Failure("bytes need an even number of hex digits");
    },
  }),
];
