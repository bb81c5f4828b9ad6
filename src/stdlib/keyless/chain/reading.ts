import type { Arguments, Finding } from "../../../model/action.ts";
import type { Amount, Hex, OrderBase, Token } from "../../../model/chain-order.ts";
import { itemFaultsOf } from "../../../model/misfit.ts";
import { NOWHERE, type Surroundings } from "../../../model/surroundings.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";
import { Unknown } from "../../../value/unknown.ts";
import type { Value } from "../../../value/value.ts";
import { addressOf, isMeantAsAddress, ZERO_ADDRESS } from "./addresses.ts";
import { amountOf, toBaseUnits } from "./amounts.ts";
import { type Chain, confirmationsOf } from "./chains.ts";
import { addressOfKey } from "./keys.ts";
import { blaming, Fault, gather, known, orUnknown } from "./knowing.ts";
import type { KeyReader } from "./resource.ts";
import { holderOf, signerOf } from "./signers.ts";
import { chainOfStep, type Parameters } from "./step-chain.ts";
import { NATIVE, tokenOf } from "./tokens.ts";

export type Parts<T> = { readonly [K in keyof T]: () => T[K] };

/** What a part gives, unless it is faulty or not known. For a test that is then left out. */
export function ifSound<T>(read: () => T): T | undefined {
  const value = orUnknown(() => tryOrFailure(read));
  return value instanceof Failure || value instanceof Unknown ? undefined : value;
}

/** The arguments of one step, read by the same rules in `check`, in a dry run and in a run. */
export class Reading {
  readonly surroundings: Surroundings;
  readonly given: Parameters;
  readonly #faults: Failure[] = [];

  constructor(given: Arguments | Parameters, surroundings: Surroundings) {
    this.given = typeof given === "function" ? given : (name) => given[name] ?? undefined;
    this.surroundings = surroundings;
  }

  /** All that is wrong with the arguments. A resource's faults are reported at the resource. */
  findings(read: (step: Reading) => unknown): Finding[] {
    const last = orUnknown(() => tryOrFailure(() => read(this)));
    return [...this.#faults, ...(last instanceof Failure ? [last] : [])].flatMap((fault): Finding[] => {
      const { key: argument, resource } = fault instanceof Fault ? fault : {};
      const faults = resource ? [] : itemFaultsOf(fault);
      return faults.map(({ route, message, hint }) => ({ code: "bad-value", argument, route, message, hint }));
    });
  }

  optional<T>(name: string, read: KeyReader<T>): T | undefined {
    const value = known(this.given(name));
    return value === undefined ? undefined : blaming(name, () => read(name, value));
  }

  /** That one is missing is for the rules of all actions to say. */
  required<T>(name: string, read: KeyReader<T>, fallback: Value = new Unknown(undefined, name)): T {
    const value = known(this.given(name) ?? fallback);
    return blaming(name, () => read(name, value));
  }

  /** For a list or map whose reader passes over unknown items, so that those hide no fault beside them. */
  itemwise<T>(name: string, read: KeyReader<T>, fallback: Value = new Unknown(undefined, name)): T {
    const value = this.given(name) ?? fallback;
    if (value instanceof Unknown) known(value);
    const result = blaming(name, () => read(name, value));
    known(value);
    return result;
  }

  gather<T extends object>(parts: Parts<T>): T {
    return gather(parts, (fault) => this.#faults.push(fault));
  }

  chain(): Chain {
    if (this.given("chain") !== undefined && this.given("chainId") !== undefined)
      throw new Fault(new Failure("`chainId` is another spelling of `chain`, so give only one"), "chainId");
    return chainOfStep(this.given, this.surroundings);
  }

  from(): Hex {
    const from = this.given("from");
    return blaming(from === undefined ? undefined : "from", () =>
      addressOfKey(signerOf(from, this.surroundings).key()),
    );
  }

  /** What every order has. */
  base(chainOf = (): Chain => this.chain()): Parts<OrderBase> {
    return {
      chain() {
        const { name, id } = chainOf();
        return { name, id };
      },
      from: () => this.from(),
      confirmations: () => this.optional("confirmations", confirmationsOf) ?? chainOf().confirmations,
    };
  }

  token(name: string, chainOf = (): Chain => this.chain()): Token {
    // A bad address is one on any chain.
    if (orUnknown(chainOf) instanceof Unknown)
      this.optional(name, (_, value) => isMeantAsAddress(value) && addressOf(name, value));
    return this.required(name, (_, value) => tokenOf(value, chainOf()), name === "token" ? NATIVE : undefined);
  }

  /** It is held to the token's decimals, if those are known. */
  amount(name: string, token: () => Token, options?: { mayBeZero: boolean }): Amount {
    return this.required(name, (_, value) => {
      const amount = amountOf(name, value, options);
      const { decimals, symbol } = ifSound(token) ?? {};
      if (decimals !== undefined) toBaseUnits(amount, { decimals, symbol });
      return amount;
    });
  }

  optionalAmount(name: string, token: () => Token, options?: { mayBeZero: boolean }): Amount | undefined {
    return this.given(name) === undefined ? undefined : this.amount(name, token, options);
  }

  /** By default, the sender. */
  recipient(name: string, ...tokens: (() => Token)[]): Hex {
    if (this.given(name) === undefined) return this.from();
    return this.required(name, (_, value) => {
      const address = holderOf(name, value, this.surroundings);
      const isToken = tokens.some((token) => ifSound(token)?.address === address);
      if (address !== ZERO_ADDRESS && !isToken) return address;
      throw new Failure(
        `\`${name}\` is ${isToken ? "the token's own contract" : "the zero address"}, where funds are lost`,
      );
    });
  }
}

/** Of the step that is there. Each of its parameters is evaluated when it is first read. */
export const readingIn = (surroundings = NOWHERE): Reading => new Reading(surroundings.parameter, surroundings);
