import { type Amount, type BridgeOrder, type Share, type Token, WHOLE } from "../../../model/chain-order.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { compare, multiply, parseExact } from "../../../value/decimal.ts";
import { NUMBER, NUMBER_OR_TEXT } from "../types.ts";
import { percentText, shareOf } from "./amounts.ts";
import { type Chain, chainOf, sameText } from "./chains.ts";
import { exchangeOf, LIMITS, limitsOf } from "./exchange.ts";
import { blaming, Fault, orUnknown } from "./knowing.ts";
import { CHAIN, NAME_OR_RESOURCE, optional, receiptWith, SENDER, VALUE } from "./parameters.ts";
import { acrossApiUrlOn, bridgeEndOn } from "./protocols.ts";
import { ifSound, type Reading } from "./reading.ts";
import { baseUnitsOf, sendingAction } from "./sending.ts";
import { tokenWithSymbol } from "./tokens.ts";

export const BRIDGE_TIMEOUT = 3_600_000;

const MAX_FEE = "1%";

const maxFeeOf = (step: Reading): Share => step.required("max_fee", shareOf, MAX_FEE);

/**
 * Whether the token that arrives needs no node to describe it. A quote works out the amount for itself; with none, a
 * wrong `decimals` in a resource would have a sliver of the amount delivered.
 */
function isDescribed({ address, decimals }: Token, chain: Chain, isQuoted: boolean): boolean {
  if (address === null || (isQuoted && decimals !== undefined)) return true;
  return chain.defaults?.tokens.some((each) => each.address === address && each.decimals === decimals) ?? false;
}

/** What a quote or a swap leaves, only a run can judge. */
function requireFair(fee: Amount, step: Reading, token: () => Token): void {
  const [value, maxFee] = [ifSound(() => step.amount("value", token)), ifSound(() => maxFeeOf(step))];
  if (value === undefined || maxFee === undefined) return;
  const [paid, all] = [parseExact(fee), parseExact(value)];
  if (compare(paid, all) >= 0) throw new Fault(new Failure(`the fee of ${fee} leaves nothing of ${value}`), "fee");
  if (compare(multiply(paid, WHOLE), multiply(all, maxFee)) > 0)
    throw new Fault(
      new Failure(`a fee of ${fee} on ${value} is above the \`max_fee\` of ${percentText(maxFee)}`),
      "fee",
    );
}

export function bridgeOrder(step: Reading, far: () => Chain, near = (): Chain => step.chain()): BridgeOrder {
  const token = (): Token => step.token("from_token", near);
  function toToken(): Token {
    if (step.given("to_token") !== undefined) return step.token("to_token", far);
    const [{ symbol }, chain] = [token(), far()];
    if (symbol !== undefined) return blaming("from_token", () => tokenWithSymbol(symbol, chain));
    throw new Failure("the step needs `to_token`, as the symbol of `from_token` is not known");
  }
  /** What is deposited. Where a symbol is not known, the contracts' own are compared before anything is sent. */
  function deposited(): Token {
    const [sold, { symbol }] = [token(), toToken()];
    if (sold.symbol === undefined || symbol === undefined || sameText(sold.symbol, symbol)) return sold;
    return blaming("to_token", () => tokenWithSymbol(symbol, near()));
  }
  const waits = (): boolean => step.given("wait") !== false;
  const { limits: _onlyChecked, ...order } = step.gather<BridgeOrder & { limits: object }>({
    kind: () => "bridge",
    ...step.base(near),
    toChain() {
      const { name, id } = far();
      if (id !== near().id) return { name, id };
      throw new Fault(new Failure("the two chains are the same", { hint: "use `transfer` or `swap`" }), "to_chain");
    },
    token,
    toToken,
    value: () => step.amount("value", token),
    to: () => step.recipient("to", toToken),
    refundTo: () => step.recipient("refund_address", token, deposited),
    limits: () => step.gather(limitsOf(step)),
    exchange: () => (deposited().address === token().address ? undefined : exchangeOf(step, near, token, deposited)),
    minOut: () => step.optionalAmount("min_out", toToken),
    origin: () => bridgeEndOn(near(), deposited()),
    destination: () => bridgeEndOn(far(), toToken()),
    fee() {
      const fee = step.optionalAmount("fee", deposited, { mayBeZero: true });
      if (fee !== undefined && deposited().address === token().address) requireFair(fee, step, token);
      if (fee !== undefined || acrossApiUrlOn(near())) return fee;
      throw new Failure(`no Across API is known for \`${near().name}\``, {
        hint: "give `api` in its resource of the type `across`, or a `fee` in a `bridge` step",
      });
    },
    maxFee: () => maxFeeOf(step),
    waits,
    asksDestination: () => waits() || far().hasNode || !isDescribed(toToken(), far(), step.given("fee") === undefined),
  });
  return order;
}

const chainIn = (step: Reading, name: string) => (): Chain =>
  step.required(name, (_, value) => chainOf(value, step.surroundings));

export const bridge = sendingAction({
  name: "bridge",
  help: "Moves a token to another chain through Across, swapping it first if another is to arrive.",
  params: {
    from_chain: { type: CHAIN, help: "The chain to pay on." },
    to_chain: { type: CHAIN, help: "The chain to receive on." },
    from_token: { type: NAME_OR_RESOURCE, help: "The token to pay." },
    value: VALUE,
    to_token: optional(NAME_OR_RESOURCE, "The token to receive. By default the one with the same symbol."),
    to: optional(t.str, "Who receives it. By default the sender."),
    refund_address: optional(t.str, "Who is refunded if no relayer fills it, and may amend it. By default the sender."),
    fee: optional(NUMBER_OR_TEXT, "The relayer's fee in whole tokens, in place of a quote."),
    max_fee: { type: NUMBER_OR_TEXT, default: MAX_FEE, help: "The highest fee to accept." },
    wait: { type: t.bool, default: true, help: "Whether the step waits for the funds to arrive." },
    ...LIMITS,
    ...SENDER,
  },
  returns: receiptWith({
    to: t.str,
    amount_in: NUMBER,
    amount_out: NUMBER,
    deposit_id: t.int,
    status: t.enum("filled", "pending"),
    fill_tx_hash: t.nullable(t.str),
  }),
  headline: ["value", "from_token"],
  timeout: BRIDGE_TIMEOUT,
  order: (step) => bridgeOrder(step, chainIn(step, "to_chain"), chainIn(step, "from_chain")),
  shows: (step) => ({
    from_chain: orUnknown(() => chainIn(step, "from_chain")().name),
    to_chain: orUnknown(() => chainIn(step, "to_chain")().name),
    to: orUnknown(() => step.recipient("to")),
    base_units: baseUnitsOf(step, () => step.token("from_token", chainIn(step, "from_chain"))),
  }),
});
