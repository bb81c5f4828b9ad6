import type { Arguments, EffectAction } from "../../../model/action.ts";
import type { ChainName, Hex, Order, Token } from "../../../model/chain-order.ts";
import type { EffectContext } from "../../../model/effects.ts";
import type { Sending } from "../../../model/host/chains.ts";
import { StaleRecord } from "../../../model/host/ledger.ts";
import { NOWHERE, type Surroundings } from "../../../model/surroundings.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";
import { writeJson } from "../../../value/json-write.ts";
import { intOf } from "../../../value/number.ts";
import type { PlainDict, Value } from "../../../value/value.ts";
import { utcText } from "../time.ts";
import { toBaseUnits } from "./amounts.ts";
import { type Chain, chainOf } from "./chains.ts";
import { addressOfKey } from "./keys.ts";
import { orUnknown } from "./knowing.ts";
import { acrossApiOn } from "./protocols.ts";
import { ifSound, Reading, readingIn } from "./reading.ts";
import { signerAt, signerOf } from "./signers.ts";

export const ON_CHAIN_TIMEOUT = 600_000;

/** An undefined one is not shown. */
type Facts = Readonly<Record<string, Value | undefined>>;

type Described = Pick<EffectAction, "name" | "help" | "params" | "returns" | "headline" | "timeout" | "timeoutIn">;

interface SendingAction extends Described {
  order(step: Reading): Order;
  /** For the trace: what the step leaves to be worked out, beside its chain and sender. */
  shows(step: Reading): Facts;
  warnings?: EffectAction["review"];
}

export function sendingAction({ order, shows, warnings, ...described }: SendingAction): EffectAction {
  return {
    kind: "effect",
    effect: "chain",
    timeout: ON_CHAIN_TIMEOUT,
    ...described,
    maySend: () => true,
    review: (given, surroundings) => [
      ...new Reading(given, surroundings).findings(order),
      ...(warnings?.(given, surroundings) ?? []),
    ],
    resolve(given, surroundings) {
      const step = new Reading(given, surroundings);
      orUnknown(() => order(step));
      return shownWith(given, { from: orUnknown(() => step.from()), ...shows(step) });
    },
    // A body is handed what the trace shows, where `from` is only an address. So it reads the step's own parameters.
    perform: (_shown, context) => send(() => order(readingIn(context.surroundings)), context),
  };
}

export const shownWith = (given: Arguments, facts: Facts): Arguments =>
  Object.fromEntries(
    Object.entries({ ...given, ...facts }).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
  );

export const chainShown = (step: Reading): Facts => ({ chain: orUnknown(() => step.chain().name), chainId: undefined });

export function baseUnitsOf(step: Reading, token: () => Token): Value | undefined {
  const [amount, decimals] = [ifSound(() => step.amount("value", token)), ifSound(token)?.decimals];
  return amount === undefined || decimals === undefined ? undefined : intOf(toBaseUnits(amount, { decimals }));
}

/** Once a step has recorded a transaction, its recorded order holds, whatever its parameters say by now. */
export async function send(orderOf: () => Order, context: EffectContext): Promise<PlainDict> {
  for (;;) {
    try {
      return await sendAsRecorded(orderOf, context);
    } catch (error) {
      if (!(error instanceof StaleRecord)) throw error;
    }
  }
}

async function sendAsRecorded(orderOf: () => Order, context: EffectContext): Promise<PlainDict> {
  const { host, runId, address, ref, args: shown, masker, signal, surroundings = NOWHERE } = context;
  const { ledger } = host;
  const record = await ledger.open(runId, address);
  const sending: Sending = {
    ledger,
    record,
    args: record.payment?.args ?? writeJson(masker.value(shown)),
    signal,
    endpointOf: (chain) => sameChain(chain, surroundings).endpoint,
    acrossApiOf: (chain) => acrossApiOn(sameChain(chain, surroundings)),
    keyOf: (sender) => keyOf(sender, surroundings),
    async redeemAt(instant, { chain, from, confirmations, vault, shares }) {
      const args = { chain: chain.name, chain_id: chain.id, owner: from, confirmations, vault, shares: String(shares) };
      const id = await record.followUp({ ref, at: instant, args });
      host.announce(
        `the run ${id} redeems this stake at ${utcText(instant)}, under \`wflow serve\` or \`wflow runs resume ${id}\``,
      );
    },
    note: (text) => context.note?.(text),
  };
  return host.chains.send(record.payment?.order ?? orderOf(), sending);
}

function sameChain({ name, id }: ChainName, surroundings: Surroundings): Chain {
  const chain = chainOf(name, surroundings);
  if (chain.id === id) return chain;
  throw new Failure(`the step began on the chain ${id}, and \`${name}\` now has the id ${chain.id}`);
}

function keyOf(sender: Hex, surroundings: Surroundings): Hex {
  const key = tryOrFailure(() => signerOf(surroundings.parameter("from"), surroundings).key());
  if (typeof key === "string" && addressOfKey(key) === sender) return key;
  const declared = tryOrFailure(() => signerAt(sender, surroundings).key());
  if (typeof declared === "string") return declared;
  throw key instanceof Failure ? key : declared;
}
